import type { Run } from './runs';

export interface Measures {
  readonly solver: string;
  readonly objective: number | null;
  /** To the best known value, over the larger of the two values; 1 with no solution. */
  readonly gap: number;
  readonly firstSolution: number | null;
  /** The gap integrated over the time limit, in seconds. */
  readonly primalIntegral: number;
  readonly refused: number;
  /** The gap from each moment on. */
  readonly course: readonly (readonly [seconds: number, gap: number])[];
}

export function measure(run: Run, reference: number, limit: number): Measures {
  const gapOf = (objective: number): number =>
    Math.min(1, (objective - reference) / Math.max(Math.abs(objective), Math.abs(reference), 1e-9));
  const steps = run.solutions.map(({ seconds, objective }) => [Math.min(seconds, limit), gapOf(objective)] as const);
  const gap = steps.at(-1)?.[1] ?? 1;
  const course = [[0, 1] as const, ...steps, [limit, gap] as const];
  return {
    solver: run.solver,
    objective: steps.length > 0 ? run.best : null,
    gap,
    firstSolution: run.solutions[0]?.seconds ?? null,
    primalIntegral: course.slice(1).reduce((sum, [seconds], k) => sum + (seconds - course[k][0]) * course[k][1], 0),
    refused: run.refused,
    course,
  };
}
