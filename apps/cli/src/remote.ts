import { type Client, connect, type ProblemSource } from '@nint/client';
import { type KindName, portableOf } from '@nint/problems/kinds';
import { DEFAULT_TIME_LIMIT, type Progress, type Result, type SolveOptions } from '@nint/runtime';
import { clientOptionsOf, type Remote } from './access-flags';
import { warn } from './text';

/** Long enough for a server that is starting, and short enough for a mistyped address. */
const PATIENCE_SECONDS = 5;
/** What a job is given when the process has used up its time before submitting. */
const LEAST_TIME_LIMIT = 0.001;

export async function withClient<T>(remote: Remote, use: (client: Client) => Promise<T>): Promise<T> {
  const client = await connect(remote.server, { ...clientOptionsOf(remote), patience: PATIENCE_SECONDS });
  try {
    return await use(client);
  } finally {
    client.close();
  }
}

export function jsonSource(kind: KindName, json: unknown): ProblemSource {
  return { [kind]: json } as ProblemSource;
}

/** What a server cannot read as it is, such as a folder, is read here, where its warnings are shown too. */
export async function sendable(file: string): Promise<ProblemSource> {
  const portable = await portableOf(file);
  portable?.warnings.forEach(warn);
  return portable ? jsonSource(portable.kind, portable.json) : { file };
}

/** Solves on a server, with the time limit and all times counted from the start of this process, as in a local solve. */
export function solveRemotely(remote: Remote, source: ProblemSource, options: SolveOptions): Promise<Result> {
  return withClient(remote, async (client) => {
    const now = (): number => performance.now() / 1000;
    const spent = now();
    const limit = options.timeLimit ?? (options.workLimit === undefined ? DEFAULT_TIME_LIMIT : undefined);
    const timeLimit = limit && Math.max(LEAST_TIME_LIMIT, limit - spent);
    const onProgress = (progress: Progress): void =>
      options.onProgress?.({ ...progress, seconds: spent + progress.seconds });
    const result = await client.solve(source, { ...options, timeLimit, onProgress });
    const later = <Entry extends { seconds: number }>(entry: Entry): Entry => ({
      ...entry,
      seconds: spent + entry.seconds,
    });
    return { ...result, seconds: now(), incumbents: result.incumbents.map(later), bounds: result.bounds.map(later) };
  });
}
