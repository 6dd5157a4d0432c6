import { type Client, connect } from '@nint/client';
import { DEFAULT_TIME_LIMIT, type Progress, type Result, type SolveOptions } from '@nint/pipeline';

/** Long enough for a server that is starting, and short enough for a mistyped address. */
const PATIENCE_SECONDS = 5;
/** What a job is given when the process has used up its time before submitting. */
const LEAST_TIME_LIMIT = 0.001;

export async function withClient<T>(server: string, use: (client: Client) => Promise<T>): Promise<T> {
  const client = await connect(server, { patience: PATIENCE_SECONDS });
  try {
    return await use(client);
  } finally {
    client.close();
  }
}

/** Solves on a server, with the time limit and all times counted from the start of this process, as in a local solve. */
export function solveRemotely(server: string, file: string, options: SolveOptions): Promise<Result> {
  return withClient(server, async (client) => {
    const now = (): number => performance.now() / 1000;
    const spent = now();
    const limit = options.timeLimit ?? (options.workLimit === undefined ? DEFAULT_TIME_LIMIT : undefined);
    const timeLimit = limit && Math.max(LEAST_TIME_LIMIT, limit - spent);
    const onProgress = (progress: Progress): void =>
      options.onProgress?.({ ...progress, seconds: spent + progress.seconds });
    const result = await client.solve({ file }, { ...options, timeLimit, onProgress });
    const incumbents = result.incumbents.map((entry) => ({ ...entry, seconds: spent + entry.seconds }));
    return { ...result, seconds: now(), incumbents };
  });
}
