import { Controller, Inject } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import type { Encoded, wire } from '@nint/api';
import { type Call, callerOf, RoundingStage, signalOf } from '@nint/services';

const SERVICE = 'RoundingService';

@Controller()
export class RoundingController {
  constructor(@Inject(RoundingStage) private readonly rounding: RoundingStage) {}

  @GrpcMethod(SERVICE)
  roundPoint(
    request: Encoded<wire.RoundPointRequest>,
    _metadata: unknown,
    call: Call,
  ): Promise<Encoded<wire.RoundPointResponse>> {
    return this.rounding.roundPoint(request, signalOf(call));
  }

  @GrpcMethod(SERVICE)
  roundSamples(
    request: Encoded<wire.RoundSamplesRequest>,
    _metadata: unknown,
    call: Call,
  ): Promise<Encoded<wire.RoundSamplesResponse>> {
    return this.rounding.roundSamples(request, signalOf(call));
  }

  @GrpcMethod(SERVICE)
  async offerCandidate(
    request: wire.OfferCandidateRequest,
    _metadata: unknown,
    call: Call,
  ): Promise<wire.OfferCandidateResponse> {
    return { verdict: await this.rounding.offer(callerOf(call), request, signalOf(call)) };
  }
}
