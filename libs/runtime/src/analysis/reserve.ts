import type { Settings } from '@nint/problems/common';

/** The shares of the time limit that the search leaves for further solutions, and for duals. */
const SOLUTIONS_SHARE = 0.4;
const DUALS_SHARE = 0.1;
/** A thread and an LP engine take about this many seconds to start. */
const START_SECONDS = 0.5;
const MAX_SHARE = 0.5;

export function wantsAnalysis({ duals, solutions = 1 }: Pick<Settings, 'duals' | 'solutions'>): boolean {
  return duals === true || solutions > 1;
}

/** The seconds by which the search ends early. */
export function analysisReserve(settings: Pick<Settings, 'duals' | 'solutions' | 'timeLimit'>): number {
  const { timeLimit, solutions = 1 } = settings;
  if (!wantsAnalysis(settings) || timeLimit === Infinity) return 0;
  const share = solutions > 1 ? SOLUTIONS_SHARE : DUALS_SHARE;
  return Math.min(MAX_SHARE * timeLimit, Math.max(START_SECONDS, share * timeLimit));
}
