import { quote } from './read-error';

/** From here on a bound is no bound, as in CPLEX, HiGHS and SCIP. */
const INFINITE_BOUND = 1e20;
/** The customary spelling of infinity. */
const INFINITE_COEFFICIENT = 1e30;

export function asBound(value: number): number {
  return Math.abs(value) >= INFINITE_BOUND ? value * Infinity : value + 0;
}

export function isCoefficient(value: number): boolean {
  return Math.abs(value) < INFINITE_COEFFICIENT;
}

/** The cause for refusing `word` as a coefficient or a constant of `owner`. */
export function badCoefficient(word: string, value: number, owner: string): string {
  return `${quote(word)} is ${Number.isNaN(value) ? 'not a number' : 'infinite'}, and cannot be a coefficient of ${owner}`;
}

/** Whether a side lies at the wrong infinity. */
export function isUnreachable(lower: number, upper: number): boolean {
  return lower === Infinity || upper === -Infinity;
}

export function unreachableBound(name: string): string {
  return `${quote(name)} cannot be at least +infinity or at most -infinity`;
}
