import { type IndexedProblem, integerVariables, isLinear, lineLength, variablesWhere } from '@nint/model';
import { type RelaxedPoint, sumOver } from '@nint/numerics';
import type { ReduceContext, Rounder } from '@nint/rounding';
import { Guide } from './guide';

/** Beside binaries, an integer with more values than this is an amount or a time, which follows from them. */
const MAX_DECISION_VALUES = 20;
/** So is one with a cost, if no more than these have one: it then sums up a part of the objective. */
const MAX_COST_TOTALS = 20;
/** With fewer entries in the dependents' columns, it saves nothing to fix those that are far away. */
const MANY_DEPENDENT_ENTRIES = 1500;

function markDecisions(problem: IndexedProblem): Uint8Array {
  const { integer, lower, upper, cost } = problem;
  const isWide = (j: number): boolean => integer[j] === 1 && upper[j] - lower[j] >= MAX_DECISION_VALUES;
  const wide = variablesWhere(problem, isWide);
  if (!isLinear(problem) || 2 * wide.length > integerVariables(problem).length) return integer;
  const areTotals = wide.filter((j) => cost[j] !== 0).length <= MAX_COST_TOTALS;
  return integer.map((whole, j) => Number(isWide(j) ? cost[j] !== 0 && !areTotals : whole));
}

/** The variables of a problem, as its neighbourhoods see them. A neighbourhood's size is its number of decisions. */
export class SearchSpace {
  readonly isDecision: Uint8Array;
  readonly decisions: Int32Array;
  /** The continuous variables and the wide integers, and the entries of their columns. */
  readonly dependents: Int32Array;
  readonly dependentEntries: number;
  readonly hasManyDependents: boolean;
  readonly guide: Guide;

  constructor(
    readonly context: ReduceContext,
    readonly rounder: Rounder,
    relaxed: RelaxedPoint | null = null,
  ) {
    const { problem } = context;
    const isDecision = (this.isDecision = markDecisions(problem));
    this.decisions = variablesWhere(problem, (j) => isDecision[j] === 1);
    this.dependents = variablesWhere(problem, (j) => isDecision[j] === 0);
    this.dependentEntries = sumOver(this.dependents, (j) => lineLength(problem.columns, j));
    this.hasManyDependents = isLinear(problem) && this.dependentEntries > MANY_DEPENDENT_ENTRIES;
    this.guide = new Guide(context, rounder, this.decisions, relaxed);
  }
}
