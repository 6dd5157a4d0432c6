import { wire } from '@nint/api';
import { type Application, stageModule, RoundingStage } from '@nint/services';
import { RoundingController } from './rounding.controller';

export const rounding: Application = {
  module: stageModule(RoundingController, RoundingStage),
  service: wire.RoundingServiceDefinition,
  undecoded: ['RoundPoint', 'RoundSamples'],
};
