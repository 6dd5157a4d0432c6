import type { sendUnaryData, ServerReadableStream } from '@grpc/grpc-js';
import { Controller, Inject } from '@nestjs/common';
import { GrpcMethod, GrpcStreamCall } from '@nestjs/microservices';
import type { Encoded, wire } from '@nint/api';
import {
  type Call,
  callerOf,
  IntakeCalls,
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
  private readonly calls: IntakeCalls;

  constructor(
    @Inject(Runtime) private readonly runtime: Runtime,
    @Inject(IntakeStage) private readonly intake: IntakeStage,
  ) {
    this.calls = new IntakeCalls(intake.jobs);
  }

  @GrpcMethod(SERVICE)
  async submitJob(request: Encoded<wire.SubmitJobRequest>, _metadata: unknown, call: Call): Promise<JobAnswer> {
    const signal = signalOf(call);
    return this.intake.jobs.answerWith(await this.intake.submit(callerOf(call), request, signal), signal);
  }

  @GrpcStreamCall(SERVICE)
  async uploadJob(
    call: ServerReadableStream<wire.UploadJobRequest, JobAnswer>,
    reply: sendUnaryData<JobAnswer>,
  ): Promise<void> {
    // The stream must outlive a refusal, which is sent on it.
    const [pieces, signal] = [call.iterator({ destroyOnReturn: false }), signalOf(call)];
    reply(null, await this.intake.jobs.answerWith(await this.intake.upload(callerOf(call), pieces, signal), signal));
  }

  @GrpcMethod(SERVICE)
  async resubmitJob(request: wire.ResubmitJobRequest, _metadata: unknown, call: Call): Promise<JobAnswer> {
    const signal = signalOf(call);
    return this.intake.jobs.answerWith(await this.intake.resubmit(callerOf(call), request, signal), signal);
  }

  @GrpcMethod(SERVICE)
  getJob({ id }: wire.GetJobRequest, _metadata: unknown, call: Call): Promise<JobAnswer> {
    return this.calls.get(callerOf(call), id, signalOf(call));
  }

  @GrpcMethod(SERVICE)
  downloadResult(
    { id }: wire.DownloadResultRequest,
    _metadata: unknown,
    call: StreamCall,
  ): Observable<wire.DownloadResultResponse> {
    return streamOf(this.runtime, call, (signal) => this.calls.result(callerOf(call), id, signal, 'final'));
  }

  @GrpcMethod(SERVICE)
  downloadSolution(
    { id }: wire.DownloadSolutionRequest,
    _metadata: unknown,
    call: StreamCall,
  ): Observable<wire.DownloadSolutionResponse> {
    return streamOf(this.runtime, call, (signal) => this.calls.result(callerOf(call), id, signal, 'so far'));
  }

  @GrpcMethod(SERVICE)
  downloadInput(
    { id }: wire.DownloadInputRequest,
    _metadata: unknown,
    call: StreamCall,
  ): Observable<wire.DownloadInputResponse> {
    return streamOf(this.runtime, call, (signal) => this.calls.input(callerOf(call), id, signal));
  }

  @GrpcMethod(SERVICE)
  listJobs(request: wire.ListJobsRequest, _metadata: unknown, call: Call): Promise<wire.ListJobsResponse> {
    return this.calls.list(callerOf(call), request, signalOf(call));
  }

  @GrpcMethod(SERVICE)
  async cancelJob({ id }: wire.CancelJobRequest, _metadata: unknown, call: Call): Promise<JobAnswer> {
    return this.intake.jobs.answerWith(await this.intake.cancel(callerOf(call), id), signalOf(call));
  }

  @GrpcMethod(SERVICE)
  async deleteJob({ id }: wire.DeleteJobRequest, _metadata: unknown, call: Call): Promise<wire.DeleteJobResponse> {
    await this.intake.delete(callerOf(call), id);
    return {};
  }

  @GrpcMethod(SERVICE)
  watchJob(request: wire.WatchJobRequest, _metadata: unknown, call: StreamCall): Observable<wire.WatchJobResponse> {
    return streamOf(this.runtime, call, (signal) => this.calls.watch(callerOf(call), request, signal));
  }

  @GrpcMethod(SERVICE)
  suggestCover(request: wire.SuggestCoverRequest, _metadata: unknown, call: Call): Promise<wire.SuggestCoverResponse> {
    return this.calls.suggest(callerOf(call), request, signalOf(call));
  }

  @GrpcMethod(SERVICE)
  checkSchedule(
    request: wire.CheckScheduleRequest,
    _metadata: unknown,
    call: Call,
  ): Promise<wire.CheckScheduleResponse> {
    return this.calls.check(callerOf(call), request, signalOf(call));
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
