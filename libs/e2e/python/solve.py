"""An independent gRPC client, on stubs from plain protoc: it submits a model, watches it, and prints the result.

Without a file it solves a small typed model. As for the nint command, NINT_TOKEN holds an API token or a JWT, and
NINT_TLS=true or NINT_TLS_CA turns on TLS, with NINT_CLIENT_CERT and NINT_CLIENT_KEY where that is mutual.
"""
import os
import sys
import time
import uuid
from pathlib import Path

import grpc
from nint.v1 import intake_pb2, intake_pb2_grpc, job_pb2, model_pb2, result_pb2

CHUNK_BYTES = 1 << 20
PATIENCE_SECONDS = 30
TOKEN = os.environ.get("NINT_TOKEN", "").strip()
HEADERS = [("authorization", f"Bearer {TOKEN}")] if TOKEN else []


def knapsack():
    weights, worths = {"tent": 5, "stove": 3, "rope": 2, "lamp": 4}, {"tent": 10, "stove": 7, "rope": 3, "lamp": 6}
    return model_pb2.Model(
        name="knapsack",
        variables=[model_pb2.Variable(name=item, type=model_pb2.VARIABLE_TYPE_BINARY) for item in weights],
        objective=model_pb2.Objective(sense=model_pb2.SENSE_MAX, linear=worths),
        constraints=[model_pb2.Constraint(name="weight", linear=weights, upper=10)],
    )


def open_channel(address):
    paths = [os.environ.get(name) for name in ("NINT_TLS_CA", "NINT_CLIENT_KEY", "NINT_CLIENT_CERT")]
    if not any(paths) and os.environ.get("NINT_TLS") != "true":
        return grpc.insecure_channel(address)
    pems = [Path(path).read_bytes() if path else None for path in paths]
    return grpc.secure_channel(address, grpc.ssl_channel_credentials(*pems))


def persist(call):
    """Repeats a call while the server or its broker is down, or while the server asks for a pause."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        try:
            return call()
        except grpc.RpcError as error:
            pause = int(dict(error.trailing_metadata() or ()).get("retry-after-ms", 0)) / 1000
            if (error.code() != grpc.StatusCode.UNAVAILABLE and not pause) or time.monotonic() > deadline:
                raise
            time.sleep(pause or 0.5)


def submit(intake, request):
    whole = request.SerializeToString()
    if len(whole) <= CHUNK_BYTES:
        return intake.SubmitJob(request, metadata=HEADERS).job
    starts = range(0, len(whole), CHUNK_BYTES)
    pieces = (intake_pb2.UploadJobRequest(chunk=whole[at : at + CHUNK_BYTES], total_size=len(whole)) for at in starts)
    return intake.UploadJob(pieces, metadata=HEADERS).job


def watch(intake, place):
    """Moves `place` on with each event, so that a repeat resumes where this one broke off."""
    for response in intake.WatchJob(place, metadata=HEADERS):
        event = response.event
        place.after_sequence = event.sequence
        if event.WhichOneof("change") == "state":
            print(job_pb2.JobState.Name(event.state))
        elif event.WhichOneof("change") == "incumbent":
            print(f"  {event.incumbent.objective:g} by {event.incumbent.source}")


def result_of(intake, job_id):
    result = intake.GetJob(intake_pb2.GetJobRequest(id=job_id), metadata=HEADERS).job.result
    if not result.abridged:
        return result
    pieces = intake.DownloadResult(intake_pb2.DownloadResultRequest(id=job_id), metadata=HEADERS)
    return result_pb2.Result.FromString(b"".join(piece.chunk for piece in pieces))


def main(address="127.0.0.1:50051", file=None):
    # The key makes it safe to repeat the submission.
    request = intake_pb2.SubmitJobRequest(idempotency_key=str(uuid.uuid4()))
    if file:
        request.file.name, request.file.content = file, Path(file).read_bytes()
    else:
        request.model.CopyFrom(knapsack())
    with open_channel(address) as channel:
        intake = intake_pb2_grpc.IntakeServiceStub(channel)
        job = persist(lambda: submit(intake, request))
        place = intake_pb2.WatchJobRequest(id=job.id)
        persist(lambda: watch(intake, place))
        result = persist(lambda: result_of(intake, job.id))
    print(result_pb2.ResultStatus.Name(result.status), f"{result.objective:g}" if result.HasField("objective") else "")
    for name, value in sorted(item for item in result.values.items() if item[1])[:20]:
        print(f"  {name} = {value:g}")


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")
