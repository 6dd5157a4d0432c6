import { Controller, Inject } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import type { Encoded, wire } from '@nint/api';
import { Runtime, SolverStage, type StreamCall, streamOf } from '@nint/services';
import type { Observable } from 'rxjs';

@Controller()
export class SolverController {
  constructor(
    @Inject(Runtime) private readonly runtime: Runtime,
    @Inject(SolverStage) private readonly solver: SolverStage,
  ) {}

  @GrpcMethod('SolverService')
  runLane(
    request: Encoded<wire.RunLaneRequest>,
    _metadata: unknown,
    call: StreamCall,
  ): Observable<Encoded<wire.RunLaneResponse>> {
    return streamOf(this.runtime, call, (signal) => this.solver.runLane(request, signal));
  }
}
