import { Controller, Inject } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import type { Encoded, wire } from '@nint/api';
import { type Call, signalOf, StrategyStage } from '@nint/services';

@Controller()
export class StrategyController {
  constructor(@Inject(StrategyStage) private readonly strategy: StrategyStage) {}

  @GrpcMethod('StrategyService')
  planModel(
    request: Encoded<wire.PlanModelRequest>,
    _metadata: unknown,
    call: Call,
  ): Promise<Encoded<wire.PlanModelResponse>> {
    return this.strategy.planModel(request, signalOf(call));
  }

  @GrpcMethod('StrategyService')
  reformulateModel(
    request: Encoded<wire.ReformulateModelRequest>,
    _metadata: unknown,
    call: Call,
  ): Promise<Encoded<wire.ReformulateModelResponse>> {
    return this.strategy.reformulateModel(request, signalOf(call));
  }
}
