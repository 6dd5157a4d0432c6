import { wire } from '@nint/api';
import { type Application, stageModule, SolverStage } from '@nint/services';
import { SolverController } from './solver.controller';

export const solver: Application = {
  module: stageModule(SolverController, SolverStage),
  service: wire.SolverServiceDefinition,
  undecoded: ['RunLane'],
};
