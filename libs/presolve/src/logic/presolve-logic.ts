import type { Problem } from '@nint/model';
import { type Presolved, withoutPresolve } from '../presolve';
import { lowerLogic } from './lower';

export interface Prepared extends Presolved {
  /** Some M was guessed. Solutions hold for the model, but no bound, optimum or infeasibility does. */
  readonly isRestricted?: boolean;
}

/** Lowers any either-or conditions, and then simplifies. Null only where the model itself is infeasible. */
export function prepare(original: Problem, simplify: (problem: Problem) => Presolved | null): Prepared | null {
  const { logic } = original;
  if (!logic) return simplify(original);
  const lowering = lowerLogic(original, 'restrict');
  if (!lowering) return null;
  const isRestricted = lowering.loose.length > 0;
  const presolved = simplify(lowering.problem) ?? (isRestricted ? withoutPresolve(lowering.problem) : null);
  return presolved && { ...presolved, stack: { ...presolved.stack, logic }, isRestricted };
}
