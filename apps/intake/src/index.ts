import { wire } from '@nint/api';
import { type Application, stageModule, IntakeStage } from '@nint/services';
import { IntakeController } from './intake.controller';

export const intake: Application = {
  module: stageModule(IntakeController, IntakeStage),
  service: wire.IntakeServiceDefinition,
  undecoded: ['SubmitJob', 'ValidateModel'],
};
