import type { JobEvent } from '@nint/jobs';
import { useEffect, useState } from 'preact/hooks';
import { get, isOver, type Job, Refusal, type Result, sleep, solutionOf, watch } from './api';

const POLL_MILLISECONDS = 500;
/** A large solution is fetched ever more seldom: the page rests this many times as long as the fetch took. */
const REST_PER_FETCH = 4;

export interface Action {
  readonly isBusy: boolean;
  readonly error: Error | null;
  run(act: () => Promise<unknown>): void;
}

/** Something that the user sets off, and that may be refused. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false, error: null });
  const run = (act: () => Promise<unknown>): void => {
    if (state.isBusy) return;
    setState({ isBusy: true, error: null });
    act().then(
      () => setState({ isBusy: false, error: null }),
      (error: Error) => setState({ isBusy: false, error }),
    );
  };
  return { ...state, run };
}

/** Runs an effect that can be aborted, again whenever its key changes. */
export function useTask(key: string, task: (signal: AbortSignal) => Promise<unknown>): void {
  useEffect(() => {
    const controller = new AbortController();
    task(controller.signal).catch(() => undefined);
    return () => controller.abort();
  }, [key]);
}

export interface Followed {
  readonly job?: Job;
  readonly result?: Result | null;
  readonly error?: Error;
}

/** A job and its best solution, kept up to date until the job has ended. */
export function useJob(id: string): Followed {
  const [followed, setFollowed] = useState<Followed>({});
  useTask(id, async (signal) => {
    for (let result: Result | null = null; !signal.aborted;) {
      const began = performance.now();
      try {
        const job = await get<Job>(`jobs/${id}`, signal);
        if (isOver(job) || job.figures.objective !== (result?.objective ?? null)) result = await solutionOf(id, signal);
        setFollowed({ job, result });
        if (isOver(job)) return;
      } catch (error) {
        setFollowed((earlier) => ({ ...earlier, error: error as Error }));
        if (error instanceof Refusal && [401, 404].includes(error.status)) return;
      }
      await sleep(Math.max(POLL_MILLISECONDS, REST_PER_FETCH * (performance.now() - began)));
    }
  });
  return followed;
}

/** The events in which the objective or the bound moved. */
export function useMoves(id: string): JobEvent[] {
  const [moves, setMoves] = useState<JobEvent[]>([]);
  const take = (events: JobEvent[]): void =>
    setMoves((earlier) => [...earlier, ...events.filter(({ type }) => type === 'incumbent' || type === 'bound')]);
  useTask(id, (signal) => watch(id, take, signal));
  return moves;
}

export function openJob({ id }: Job): void {
  location.hash = `#/jobs/${id}`;
}
