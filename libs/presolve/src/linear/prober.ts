// Probing (Savelsbergh, 1994): each value of a binary is tried, and propagated. A value that leads to a conflict is
// impossible. A bound that follows from both values holds. A variable that both values fix depends on the binary.
import type { Inequalities } from '../clique-table';
import { Propagator } from './propagator';

/** One trial stops after this many operations, so that a few long chains do not take all the work. */
const TRIAL_OPERATIONS = 2e5;
/** A continuous bound that follows from both values is kept if it takes this share off the range. */
const LEAST_PROGRESS = 0.05;

export interface ProbeListener {
  /** New bounds that hold for every solution. */
  onBounds(j: number, lower: number, upper: number): void;
  /** x_j is `atZero` if the binary is 0, and `atOne` if it is 1. */
  onDependent?(j: number, binary: number, atZero: number, atOne: number): void;
  /** The propagator now holds the consequences of this value. */
  onTrial?(binary: number, value: number, propagator: Propagator): void;
}

export class Prober {
  readonly propagator: Propagator;
  /** The binaries, those first whose two values both load many rows. */
  readonly order: Int32Array;
  /** The bounds that followed from the first value of the binary `seenWith`. */
  private readonly seenWith: Int32Array;
  private readonly firstLower: Float64Array;
  private readonly firstUpper: Float64Array;
  private readonly common: number[] = [];

  constructor(
    private readonly problem: Inequalities,
    private readonly listener: ProbeListener,
  ) {
    const { variableCount: n, integer, lower, upper } = problem;
    const propagator = (this.propagator = new Propagator(problem));
    this.seenWith = new Int32Array(n).fill(-1);
    this.firstLower = new Float64Array(n);
    this.firstUpper = new Float64Array(n);
    // The sort is on one number, with the variable in its low digits.
    const keys: number[] = [];
    for (let j = 0; j < n; j++) {
      const [up, down] = [propagator.watcherCount(2 * j), propagator.watcherCount(2 * j + 1)];
      if (integer[j] && lower[j] === 0 && upper[j] === 1 && up + down > 0)
        keys.push((2 ** 20 - Math.min((up + 1) * (down + 1), 2 ** 20)) * n + j);
    }
    this.order = new Int32Array(new Float64Array(keys).sort().map((key) => key % n));
  }

  /** Returns false if neither value is possible. */
  probe(binary: number): boolean {
    const { propagator, seenWith, firstLower, firstUpper, common } = this;
    const { lower, upper, changed } = propagator;
    if (lower[binary] === upper[binary]) return true;
    if (!this.tryValue(binary, 1)) return this.settle(binary, 0, 0);
    for (let k = 0; k < propagator.changedCount; k++) {
      const j = changed[k];
      seenWith[j] = binary;
      firstLower[j] = lower[j];
      firstUpper[j] = upper[j];
    }
    propagator.undo();
    if (!this.tryValue(binary, 0)) return this.settle(binary, 1, 1);
    common.length = 0;
    for (let k = 0; k < propagator.changedCount; k++) {
      const j = changed[k];
      if (seenWith[j] !== binary || j === binary) continue;
      if (lower[j] === upper[j] && firstLower[j] === firstUpper[j] && lower[j] !== firstLower[j])
        this.listener.onDependent?.(j, binary, lower[j], firstLower[j]);
      const least = Math.min(lower[j], firstLower[j]);
      const most = Math.max(upper[j], firstUpper[j]);
      if (this.isProgress(j, least, most)) common.push(j, least, most);
    }
    propagator.undo();
    for (let k = 0; k < common.length; k += 3) if (!this.settle(common[k], common[k + 1], common[k + 2])) return false;
    return true;
  }

  /** Imposes bounds for good, and reports what follows. Returns false on a conflict. */
  settle(j: number, least: number, most: number): boolean {
    const { propagator } = this;
    const { lower, upper, changed } = propagator;
    if (least > upper[j] || most < lower[j]) return !this.problem.integer[j];
    propagator.narrow(j, least, most);
    if (!propagator.propagate(propagator.operations + TRIAL_OPERATIONS)) return false;
    for (let k = 0; k < propagator.changedCount; k++)
      if (this.isProgress(changed[k], lower[changed[k]], upper[changed[k]]))
        this.listener.onBounds(changed[k], lower[changed[k]], upper[changed[k]]);
    propagator.commit();
    return true;
  }

  private isProgress(j: number, lower: number, upper: number): boolean {
    const { baseLower, baseUpper } = this.propagator;
    if (this.problem.integer[j]) return lower > baseLower[j] || upper < baseUpper[j];
    return upper - lower < (1 - LEAST_PROGRESS) * (baseUpper[j] - baseLower[j]);
  }

  /** Leaves the consequences in the propagator, unless they conflict. */
  private tryValue(binary: number, value: number): boolean {
    const { propagator } = this;
    propagator.narrow(binary, value, value);
    const isPossible = propagator.propagate(propagator.operations + TRIAL_OPERATIONS);
    if (isPossible) this.listener.onTrial?.(binary, value, propagator);
    else propagator.undo();
    return isPossible;
  }
}
