import { wire } from '@nint/api';
import { type Application, stageModule, StrategyStage } from '@nint/services';
import { StrategyController } from './strategy.controller';

export const strategy: Application = {
  module: stageModule(StrategyController, StrategyStage),
  service: wire.StrategyServiceDefinition,
  undecoded: ['PlanModel', 'ReformulateModel'],
};
