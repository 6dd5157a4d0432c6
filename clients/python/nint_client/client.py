"""Jobs over nint's HTTP API, with nothing but the standard library."""

from __future__ import annotations

import http.client
import json
import os
import ssl
import time
import uuid
from contextlib import closing
from pathlib import Path
from typing import Any, Iterator, Mapping, cast
from urllib.parse import quote, urlencode, urlsplit

from .types import Event, Job, Options, Problem, Result

_WAIT_SECONDS = 30
_SILENCE_SECONDS = 120
_PAUSE_SECONDS = 0.5
_FINAL_STATES = ("succeeded", "failed", "cancelled")
_BROKEN = (OSError, http.client.HTTPException)


class NintError(Exception):
    """A refusal, with its HTTP status; or, with no status, a server that stays out of reach."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


def _form(files: Mapping[str, bytes], options: Options) -> tuple[bytes, str]:
    boundary = uuid.uuid4().hex
    escapes = str.maketrans({'"': "%22", "\r": "%0D", "\n": "%0A", "\\": "%5C"})
    parts = [('name="options"', json.dumps(options).encode())]
    parts += [(f'name="file"; filename="{name.translate(escapes)}"', content) for name, content in files.items()]
    head = f"--{boundary}\r\nContent-Disposition: form-data; "
    body = b"".join(f"{head}{label}\r\n\r\n".encode() + content + b"\r\n" for label, content in parts)
    return body + f"--{boundary}--\r\n".encode(), f"multipart/form-data; boundary={boundary}"


def _files_of(problem: Problem) -> dict[str, bytes]:
    if isinstance(problem, Mapping):
        return {"problem.json": json.dumps(problem, allow_nan=False).encode()}
    path = Path(problem)
    if path.is_dir():
        return {file.name: file.read_bytes() for file in sorted(path.iterdir()) if file.is_file() and file.name[0] != "."}
    names = [path.with_suffix(suffix) for suffix in (".col", ".row") if path.suffix == ".nl"]
    return {file.name: file.read_bytes() for file in [path, *filter(Path.exists, names)]}


def _refusal(response: http.client.HTTPResponse) -> NintError:
    try:
        return NintError(json.load(response)["detail"], response.status)
    except (ValueError, KeyError, TypeError):
        return NintError(f"HTTP {response.status} {response.reason}", response.status)


class Client:
    """A server that was started with `nint serve --http HOST:PORT`.

    `token` is an API token or a JWT, by default that in NINT_TOKEN. `tls` gives a private authority or a client
    certificate. A call is repeated for `patience` seconds while the server is away or asks for a pause.
    """

    def __init__(self, url: str, token: str | None = None, tls: ssl.SSLContext | None = None, patience: float = 30) -> None:
        self._url = urlsplit(url if "://" in url else f"{'https' if tls else 'http'}://{url}")
        if self._url.scheme not in ("http", "https") or not self._url.hostname:
            raise ValueError(f"the address must be http://HOST:PORT or https://HOST:PORT, not {url!r}")
        self._token = (os.environ.get("NINT_TOKEN", "") if token is None else token).strip()
        self._tls = tls
        self._patience = patience

    def solve(self, problem: Problem, options: Options | None = None) -> Result:
        """Submits a problem and waits for its result. Ctrl-C cancels the job."""
        job = self.submit(problem, options)
        try:
            return self.result(job["id"])
        except KeyboardInterrupt:
            self.cancel(job["id"])
            raise

    def submit(
        self,
        problem: Problem,
        options: Options | None = None,
        *,
        labels: Mapping[str, str] | None = None,
        priority: str | None = None,
        idempotency_key: str | None = None,
    ) -> Job:
        """Returns once the job is stored. A submission that is repeated makes no second job."""
        query = [("label", f"{name}={value}") for name, value in (labels or {}).items()]
        query += [("priority", priority)] if priority else []
        body, content_type = _form(_files_of(problem), options or {})
        headers = {"Content-Type": content_type, "Idempotency-Key": idempotency_key or str(uuid.uuid4())}
        return cast(Job, self._call("POST", f"?{urlencode(query)}", body, headers)[1])

    def job(self, job_id: str) -> Job:
        return cast(Job, self._call("GET", f"/{quote(job_id, safe='')}")[1])

    def jobs(self) -> Iterator[Job]:
        token = ""
        while True:
            page = self._call("GET", f"?{urlencode({'pageToken': token})}" if token else "")[1]
            yield from page["jobs"]
            if not (token := page.get("nextPageToken")):
                return

    def result(self, job_id: str) -> Result:
        """Waits until the job has ended."""
        while True:
            status, result = self._call("GET", f"/{quote(job_id, safe='')}/result?wait={_WAIT_SECONDS}")
            if status != http.client.ACCEPTED:
                return cast(Result, result)

    def solution(self, job_id: str) -> Result:
        """The best solution so far."""
        return cast(Result, self._call("GET", f"/{quote(job_id, safe='')}/solution")[1])

    def events(self, job_id: str, after: int = 0) -> Iterator[Event]:
        """Each event until the job's end. A broken stream is resumed where it broke off."""
        while True:
            with closing(self._open("GET", f"/{quote(job_id, safe='')}/events", None, {"Last-Event-ID": str(after)})) as stream:
                if stream.status == http.client.NO_CONTENT:
                    return
                try:
                    for line in stream:
                        if line.startswith(b"data:") and line.endswith(b"\n"):
                            event = cast(Event, json.loads(line[len("data:") :]))
                            after = event["sequence"]
                            yield event
                            if event.get("state") in _FINAL_STATES:
                                return
                except _BROKEN:
                    pass
            time.sleep(_PAUSE_SECONDS)

    def cancel(self, job_id: str) -> Job:
        return cast(Job, self._call("POST", f"/{quote(job_id, safe='')}/cancel")[1])

    def delete(self, job_id: str) -> None:
        self._call("DELETE", f"/{quote(job_id, safe='')}")

    def _call(self, method: str, path: str, body: bytes | None = None, headers: Mapping[str, str] | None = None) -> tuple[int, Any]:
        with closing(self._open(method, path, body, headers or {})) as response:
            try:
                return response.status, json.loads(response.read() or b"null")
            except (*_BROKEN, ValueError) as error:
                raise NintError(f"the answer of {self._url.netloc} could not be read: {error}") from error

    def _open(self, method: str, path: str, body: bytes | None, headers: Mapping[str, str]) -> http.client.HTTPResponse:
        """No redirect is followed, so the token goes to this address alone."""
        headers = {**headers, "Connection": "close", **({"Authorization": f"Bearer {self._token}"} if self._token else {})}
        deadline = time.monotonic() + self._patience
        while True:
            connection = self._connect()
            try:
                connection.request(method, f"{self._url.path.rstrip('/')}/v1/jobs{path}", body, headers)
                response = connection.getresponse()
            except _BROKEN as cause:
                connection.close()
                error = NintError(f"{self._url.netloc} cannot be reached: {cause}")
                pause = None if isinstance(cause, ssl.SSLCertVerificationError) else _PAUSE_SECONDS
            else:
                if response.status < http.client.MULTIPLE_CHOICES:
                    return response
                with closing(response):
                    error, asked = _refusal(response), response.getheader("Retry-After", "")
                pause = int(asked) if asked.isdigit() else _PAUSE_SECONDS if 502 <= response.status <= 504 else None
            if pause is None or time.monotonic() + pause > deadline:
                raise error
            time.sleep(pause)

    def _connect(self) -> http.client.HTTPConnection:
        if self._url.scheme == "https":
            return http.client.HTTPSConnection(self._url.netloc, timeout=_SILENCE_SECONDS, context=self._tls)
        return http.client.HTTPConnection(self._url.netloc, timeout=_SILENCE_SECONDS)
