import { LimitError } from '@nint/model';
import { DEFAULT_TIME_LIMIT, type Settings } from '@nint/runtime';

/** The most that a job may ask for. */
export type Allowance = Pick<Settings, 'timeLimit' | 'threads'>;

/** Refuses what is asked beyond the allowance, and lowers the defaults to it. */
export function limitsWithin(allowed: Allowance, asked: Partial<Settings>, defaultThreads: number): Allowance {
  const isCounted = asked.workLimit !== undefined;
  const {
    timeLimit = Math.min(allowed.timeLimit, isCounted ? Infinity : DEFAULT_TIME_LIMIT),
    threads = Math.min(allowed.threads, isCounted ? 1 : defaultThreads),
  } = asked;
  if (timeLimit > allowed.timeLimit) {
    throw new LimitError(`the time limit is above your quota of ${allowed.timeLimit} s`);
  }
  if (threads > allowed.threads) throw new LimitError(`the threads exceed your quota of ${allowed.threads}`);
  return { timeLimit, threads };
}
