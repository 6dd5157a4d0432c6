import type { Client, ProblemSource } from '@nint/client';
import type { JobEvent } from '@nint/jobs';
import { marketSplit, smallModel } from './workloads';

export { gather } from './trials/verdicts';

/** It runs to its time limit. */
export const ENDLESS = { name: 'split.lp', content: marketSplit(1) } satisfies ProblemSource;
export const SMALL = { name: 'small.lp', content: smallModel(1) } satisfies ProblemSource;

/** The first event that passes the test. */
export async function untilEvent(
  client: Client,
  id: string,
  test: (event: JobEvent) => boolean,
  after = 0,
): Promise<JobEvent> {
  for await (const event of client.watch(id, { after })) if (test(event)) return event;
  throw new Error(`the job ${id} ended without the event`);
}
