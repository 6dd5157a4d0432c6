export { type Call, signalOf, type StreamCall, streamOf } from './host/calls';
export { type Application, type Host, startHost } from './host/host';
export { Runtime } from './host/runtime';
export type { ServiceSettings } from './host/settings';
export { stageModule } from './host/stage-module';
export { IntakeStage, type JobAnswer } from './stages/intake';
export { RoundingStage } from './stages/rounding';
export { SolverStage } from './stages/solver';
export { StrategyStage } from './stages/strategy';
