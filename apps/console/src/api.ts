// The console's side of the HTTP API.
import type { Job as StoredJob, JobEvent } from '@nint/jobs';
import type { Result } from '@nint/runtime';

export type { Result };
export type Job = Omit<StoredJob, 'createdAt' | 'finishedAt'> & { readonly createdAt: string };

export interface Fault {
  readonly message: string;
  readonly file?: string;
  readonly row?: number;
  readonly column?: string;
  readonly excerpt?: readonly { readonly row: number; readonly cells: readonly string[] }[];
}

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly faults: readonly Fault[] = [],
  ) {
    super(message);
  }
}

const TOKEN_KEY = 'nint.token';
const RETRY_MILLISECONDS = 1000;

/** The token lasts as long as the tab. */
export const session = {
  token: (): string | null => sessionStorage.getItem(TOKEN_KEY),
  signIn: (token: string): void => sessionStorage.setItem(TOKEN_KEY, token),
  signOut: (): void => sessionStorage.removeItem(TOKEN_KEY),
  /** Hears why the server wants another token. */
  onRefused: (cause: string): void => void cause,
};

export const isOver = ({ state }: Pick<Job, 'state'>): boolean => state !== 'queued' && state !== 'running';

export const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** The path is relative, so the console also works under a proxy's prefix. */
async function call(path: string, init: RequestInit = {}): Promise<Response> {
  const token = session.token();
  const headers = { ...init.headers, ...(token !== null && { authorization: `Bearer ${token}` }) };
  const response = await fetch(`v1/${path}`, { ...init, headers }).catch(() => {
    throw new Refusal(0, 'The server cannot be reached.');
  });
  if (response.ok) return response;
  const problem = (await response.json().catch(() => ({}))) as { detail?: string; faults?: Fault[] };
  const detail = problem.detail ?? `The server answered ${response.status}.`;
  if (response.status === 401) session.onRefused(token === null ? '' : detail);
  throw new Refusal(response.status, detail, problem.faults);
}

export async function get<T>(path: string, signal?: AbortSignal): Promise<T> {
  return (await (await call(path, { signal })).json()) as T;
}

export async function post<T = Job>(path: string, body?: object): Promise<T> {
  const init =
    body instanceof FormData
      ? { body }
      : { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
  return (await (await call(path, { method: 'POST', ...init })).json()) as T;
}

export async function remove(id: string): Promise<void> {
  await call(`jobs/${id}`, { method: 'DELETE' });
}

/** Null while the job has none. */
export async function solutionOf(id: string, signal?: AbortSignal): Promise<Result | null> {
  const response = await call(`jobs/${id}/solution`, { signal });
  return response.status === 200 ? ((await response.json()) as Result) : null;
}

/** A link could not carry the token. */
export async function download(path: string, name: string): Promise<void> {
  const response = await call(path);
  const given = /filename\*=UTF-8''(.*)/.exec(response.headers.get('content-disposition') ?? '')?.[1];
  const href = URL.createObjectURL(new Blob([await response.blob()], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: given ? decodeURIComponent(given) : name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Hands on a job's events in batches until its end, and resumes after an outage. EventSource could not send the token. */
export async function watch(id: string, take: (events: JobEvent[]) => void, signal: AbortSignal): Promise<void> {
  for (let last = 0; !signal.aborted; await sleep(RETRY_MILLISECONDS)) {
    try {
      const { body } = await call(`jobs/${id}/events`, { signal, headers: { 'last-event-id': String(last) } });
      const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
      for (let rest = '', piece = await reader?.read(); piece && !piece.done; piece = await reader?.read()) {
        const lines = (rest + piece.value).split('\n');
        rest = lines.pop() ?? '';
        const events = lines.flatMap((line) =>
          line.startsWith('data: ') ? (JSON.parse(line.slice(6)) as JobEvent) : [],
        );
        last = events.at(-1)?.sequence ?? last;
        take(events);
      }
      return;
    } catch (error) {
      if (error instanceof Refusal && [401, 404].includes(error.status)) return;
    }
  }
}
