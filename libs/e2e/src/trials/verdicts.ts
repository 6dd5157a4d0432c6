// What is wrong with a job, in sentences. None means that it is sound.
import { isDeepStrictEqual } from 'node:util';
import type { Client } from '@nint/client';
import { parseModel } from '@nint/formats';
import type { JobEvent, JobState } from '@nint/jobs';
import { checkValues, type Result } from '@nint/runtime';

const OBJECTIVE_TOLERANCE = 1e-9;

const unmet = (demands: Readonly<Record<string, boolean>>): string[] =>
  Object.keys(demands).filter((fault) => !demands[fault]);

export async function gather<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** The model is read again here, and the solution is checked against it. */
export async function faultsOfResult(content: string, { values, objective }: Result): Promise<string[]> {
  if (values === null || objective === null) return ['it has no solution'];
  const check = checkValues(await parseModel(content), values);
  return unmet({
    'its solution breaks the model': check.feasible,
    "its objective is not its solution's": Math.abs((check.objective ?? NaN) - objective) <= OBJECTIVE_TOLERANCE,
  });
}

/** `seen` is what a watch gave while the job ran, and `stored` what a new one gives afterwards. */
export function faultsOfStory(seen: JobEvent[], stored: JobEvent[], ends: readonly JobState[], sign: number): string[] {
  const states = seen.flatMap((event) => (event.type === 'state' ? event.state : []));
  const rises = (numbers: number[]): boolean => numbers.every((value, k) => k === 0 || value >= numbers[k - 1]);
  return unmet({
    'its watch has a gap or a repeat': seen.every(({ sequence }, k) => sequence === k + 1),
    [`its states were ${states.join(', ')}`]: new RegExp(`^queued,(running,)?(${ends.join('|')})$`).test(states.join()),
    'its objective got worse': rises(
      seen.flatMap(({ figures: { objective } }) => (objective === null ? [] : -sign * objective)),
    ),
    'its clock went back': rises(seen.map(({ figures }) => figures.seconds)),
    'its stored history is not the one that was watched': isDeepStrictEqual(seen, stored),
  });
}

/** A tenant's list must hold each job that it was told of once, and no other. */
export async function faultsOfList(client: Client, ids: readonly string[], signal: AbortSignal): Promise<string[]> {
  const listed = (await gather(client.list({}, { signal }))).map(({ id }) => id);
  if (isDeepStrictEqual(listed.sort(), ids.toSorted())) return [];
  return [`a tenant was told of ${ids.length} jobs, and its list has ${listed.length} or others`];
}

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
}
