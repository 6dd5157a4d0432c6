// The lanes of a plain model: their type, and what their context has beyond that of every lane.
import type { StrategyName } from '@nint/export';
import { hasExpressions, type IndexedProblem, type Problem } from '@nint/model';
import type { Guidance, PenaltyForm, Structure } from '@nint/numerics';
import { detectStructure } from '@nint/presolve';
import type { Rounder } from '@nint/rounding';
import type { EngineNeed, LaneContext, LaneDefinition, StageRecord } from './lane';
import type { ScheduleName } from './penalty/schedule';

/** The last point of a stage, with the largest weight of a row (y) and of an integrality condition (z). */
export interface StagePoint {
  readonly x: Float64Array;
  readonly y: number;
  readonly z: number;
}

export interface ModelTools extends Guidance, Pick<LaneContext<Problem>, 'raiseBound' | 'conclude'> {
  /** The user's own problem, for a proof that does not rest on presolve. */
  readonly original: LaneContext<Problem>;
  /** False where presolve worked outside the safe range. A claim about the lanes' problem then counts for nothing. */
  readonly isReductionProved: boolean;
  /** Whether every lane of this thread is a proving one. */
  readonly onlyProves?: boolean;
  /** Names the row to mend, if the user's problem lies outside the safe range. */
  warnOfRange(): void;
  /** The thread's rounding stage, which also holds its root relaxation. */
  readonly rounder: Rounder;
  /** The user's start as the lanes hold it, with NaN for each value that is not given. */
  readonly guess?: Float64Array;
  /** Measures a stage's point on the user's model, for the trace. */
  measure(point: StagePoint): StageRecord | null;
}

export type ModelContext = LaneContext<IndexedProblem, ModelTools>;

export interface ModelLane extends LaneDefinition<IndexedProblem, ModelTools> {
  applies(problem: Problem): boolean;
  needs?(problem: Problem): EngineNeed;
  /** The relaxation that a penalty lane minimises, by which `--strategy` chooses. */
  readonly strategy?: StrategyName;
  /** False where it cannot search in the way that the options ask for. By default it can. */
  honours?(options: { readonly schedule: ScheduleName; readonly penalty?: PenaltyForm }): boolean;
  /** A local search is quick to set up, so it may open a solve. */
  readonly isLocalSearch?: boolean;
  /** Until a linear problem has a solution, it gets so many times its share. Local searches get more without this. */
  readonly firstSolutionBoost?: number;
}

export function isDiscrete(problem: Problem): boolean {
  return !problem.integer.includes(0) && !hasExpressions(problem);
}

/** The need of a lane that opens an LP only to solve for continuous variables. */
export function lpUnlessDiscrete(problem: Problem): EngineNeed {
  return isDiscrete(problem) ? 'none' : 'lp';
}

const structures = new WeakMap<Problem, Structure>();

/** Detected once for each problem, however many lanes ask. */
export function structureOf(problem: Problem): Structure {
  const structure = structures.get(problem) ?? detectStructure(problem);
  structures.set(problem, structure);
  return structure;
}
