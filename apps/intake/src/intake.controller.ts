import type { sendUnaryData, ServerReadableStream } from '@grpc/grpc-js';
import { Controller, Inject } from '@nestjs/common';
import { GrpcMethod, GrpcStreamCall } from '@nestjs/microservices';
import type { Encoded, wire } from '@nint/api';
import {
  type Call,
  callerOf,
  IntakeStage,
  type JobAnswer,
  Runtime,
  signalOf,
  type StreamCall,
  streamOf,
} from '@nint/services';
import type { Observable } from 'rxjs';

const SERVICE = 'IntakeService';

@Controller()
export class IntakeController {
  constructor(
    @Inject(Runtime) private readonly runtime: Runtime,
    @Inject(IntakeStage) private readonly intake: IntakeStage,
  ) {}

  @GrpcMethod(SERVICE)
  submitJob(request: Encoded<wire.SubmitJobRequest>, _metadata: unknown, call: Call): Promise<JobAnswer> {
    return this.intake.submit(callerOf(call), request, signalOf(call));
  }

  @GrpcStreamCall(SERVICE)
  async uploadJob(
    call: ServerReadableStream<wire.UploadJobRequest, JobAnswer>,
    reply: sendUnaryData<JobAnswer>,
  ): Promise<void> {
    // The stream must outlive a refusal, which is sent on it.
    reply(null, await this.intake.upload(callerOf(call), call.iterator({ destroyOnReturn: false }), signalOf(call)));
  }

  @GrpcMethod(SERVICE)
  getJob({ id }: wire.GetJobRequest, _metadata: unknown, call: Call): Promise<JobAnswer> {
    return this.intake.get(callerOf(call), id, signalOf(call));
  }

  @GrpcMethod(SERVICE)
  downloadResult(
    { id }: wire.DownloadResultRequest,
    _metadata: unknown,
    call: StreamCall,
  ): Observable<wire.DownloadResultResponse> {
    return streamOf(this.runtime, call, (signal) => this.intake.download(callerOf(call), id, signal));
  }

  @GrpcMethod(SERVICE)
  listJobs(request: wire.ListJobsRequest, _metadata: unknown, call: Call): Promise<wire.ListJobsResponse> {
    return this.intake.list(callerOf(call), request, signalOf(call));
  }

  @GrpcMethod(SERVICE)
  cancelJob({ id }: wire.CancelJobRequest, _metadata: unknown, call: Call): Promise<JobAnswer> {
    return this.intake.cancel(callerOf(call), id, signalOf(call));
  }

  @GrpcMethod(SERVICE)
  deleteJob({ id }: wire.DeleteJobRequest, _metadata: unknown, call: Call): Promise<wire.DeleteJobResponse> {
    return this.intake.delete(callerOf(call), id);
  }

  @GrpcMethod(SERVICE)
  watchJob(request: wire.WatchJobRequest, _metadata: unknown, call: StreamCall): Observable<wire.WatchJobResponse> {
    return streamOf(this.runtime, call, (signal) => this.intake.watch(callerOf(call), request, signal));
  }

  @GrpcMethod(SERVICE)
  validateModel(
    request: Encoded<wire.ValidateModelRequest>,
    _metadata: unknown,
    call: Call,
  ): Promise<Encoded<wire.ValidateModelResponse>> {
    return this.intake.validate(request, signalOf(call));
  }
}
