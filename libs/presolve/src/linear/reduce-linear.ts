// Presolve of a mixed-integer linear problem, after Achterberg, Bixby, Gu, Rothberg and Weninger,
// "Presolve reductions in mixed integer programming" (2020).
import { clamp, entryCount, type Problem } from '@nint/model';
import { REDUCTIONS } from '../reductions';
import { extract, type Reduced } from './extract';
import type { LineReduction, Reduction, SweepReduction } from './reduction';
import { WorkingProblem } from './working-problem';

/**
 * The work limit, in entries visited, for each second of the solve's time limit: a part for any problem, which takes
 * about 3% of that time, and a part that lets a large problem have its first passes.
 */
const WORK_PER_SECOND = { any: 3e6, large: 2e7 };
const FIRST_PASSES = 20;
/** Time limits count as within this range. More work seldom finds more. */
const SECONDS = { least: 1, usual: 10, most: 40 };
/** A small problem is not worth more than this many passes. */
const MAX_PASSES = 2000;
const MAX_ROUNDS = 6;
/** A round whose reductions are fewer than this share of the variables and rows is the last. */
const LEAST_PROGRESS = 2e-3;

export interface ReduceOptions {
  readonly reductions?: readonly Reduction[];
  /** Entries that may be visited. Presolve reads no clock, so it always gives the same result. */
  readonly workLimit?: number;
  /** Hears what each sweep, with its consequences, changed and cost. */
  readonly onSweep?: (name: string, changes: number, operations: number) => void;
}

/** What presolve may spend in a solve with this time limit, so that no search waits long for it. */
export function workLimitFor(problem: Problem, timeLimit = SECONDS.usual): number {
  const entries = entryCount(problem);
  const any = WORK_PER_SECOND.any * clamp(timeLimit, SECONDS.least, SECONDS.most);
  const large = Math.min(FIRST_PASSES * entries, WORK_PER_SECOND.large * Math.max(timeLimit, SECONDS.least));
  return Math.min(any + large, MAX_PASSES * (entries + 100));
}

class Reducer {
  private readonly onRows: LineReduction[];
  private readonly onColumns: LineReduction[];
  private sweeps: SweepReduction[];

  constructor(
    private readonly work: WorkingProblem,
    reductions: readonly Reduction[],
    private readonly limit: number,
    private readonly onSweep: ReduceOptions['onSweep'],
  ) {
    this.onRows = reductions.filter((reduction): reduction is LineReduction => reduction.scope === 'row');
    this.onColumns = reductions.filter((reduction): reduction is LineReduction => reduction.scope === 'column');
    this.sweeps = reductions.filter((reduction): reduction is SweepReduction => reduction.scope === 'problem');
  }

  run(): void {
    const { work } = this;
    this.sweep('lines', () => undefined);
    for (let round = 0; round < MAX_ROUNDS && this.goesOn(); round++) {
      const before = work.changes;
      // A sweep that finds nothing is not repeated.
      this.sweeps = this.sweeps.filter(({ name, share, apply }) =>
        this.sweep(name, () => apply(work, Math.min(this.limit, work.operations + share * this.limit))),
      );
      // A column's reductions also depend on the bounds of its neighbours, whose changes do not queue it.
      this.sweep('lines', () => {
        for (let j = 0; j < work.variableCount; j++) if (!work.isRemoved[j]) work.columns.push(j);
      });
      if (work.changes - before <= LEAST_PROGRESS * (work.variableCount + work.rowCount)) break;
    }
    work.removeFixed();
  }

  private goesOn(): boolean {
    return !this.work.isInfeasible && this.work.operations < this.limit;
  }

  /** Says whether it changed anything. */
  private sweep(name: string, apply: () => void): boolean {
    const { changes, operations } = this.work;
    if (!this.goesOn()) return false;
    apply();
    this.settle();
    this.onSweep?.(name, this.work.changes - changes, this.work.operations - operations);
    return this.work.changes > changes;
  }

  /** Applies the reductions of single lines until nothing changes. */
  private settle(): void {
    const { work } = this;
    const { shortRows, longRows, columns } = work;
    for (work.removeFixed(); this.goesOn() && shortRows.size + longRows.size + columns.size > 0;) {
      while (shortRows.size > 0 && this.goesOn()) this.reduceRow(shortRows.pop());
      for (let count = longRows.size; count > 0 && this.goesOn(); count--) this.reduceRow(longRows.pop());
      if (shortRows.size > 0) continue;
      for (let count = columns.size; count > 0 && this.goesOn(); count--) this.reduceColumn(columns.pop());
    }
  }

  private reduceRow(row: number): void {
    const { work, onRows } = this;
    for (let k = 0; k < onRows.length && work.hasRow(row) && !work.isInfeasible; k++) {
      work.measure(row);
      onRows[k].apply(work, row);
      if (work.newlyFixed.size > 0) work.removeFixed();
    }
  }

  private reduceColumn(j: number): void {
    const { work, onColumns } = this;
    for (let k = 0; k < onColumns.length && !work.isRemoved[j]; k++) {
      onColumns[k].apply(work, j);
      if (work.newlyFixed.size > 0) work.removeFixed();
    }
  }
}

/** Reduces a linear problem whose integers have whole bounds. `reduced` is null where that proves it infeasible. */
export function reduceLinear(
  problem: Problem,
  options: ReduceOptions = {},
): { reduced: Reduced | null; operations: number } {
  const work = new WorkingProblem(problem);
  new Reducer(
    work,
    options.reductions ?? REDUCTIONS,
    options.workLimit ?? workLimitFor(problem),
    options.onSweep,
  ).run();
  return { reduced: work.isInfeasible ? null : extract(work), operations: work.operations };
}
