// Probing as a reduction: it fixes variables, tightens bounds, and substitutes the variables that depend on a binary.
// It also shrinks a big M to what its row needs once the binary's own consequences are taken into account.
import { isWhole, SUM_ERROR } from '../linear/precision';
import { type ProbeListener, Prober } from '../linear/prober';
import type { Propagator } from '../linear/propagator';
import type { SweepReduction } from '../linear/reduction';
import { fillIn, substitute } from '../linear/substitution';
import { halfOf, signOf, type WorkingProblem } from '../linear/working-problem';
import { isWorthShrinking, shrinkCoefficient, sufficientCoefficient } from './coefficient-tightening';

/** The sweep gives up after this share of its work without a success. */
const PATIENCE = 0.2;
/** Only rows up to this length have their big Ms looked at. */
const LONGEST_SHRUNK_ROW = 30;
/** A narrower range is numerically worse than a wide one. */
const LEAST_WIDTH = 1e-4;

/** The other terms of a half can exceed what it leaves them at the binary's loading value by this much, and no more. */
function shrinkBigM(work: WorkingProblem, half: number, pivot: number, { lower, upper }: Propagator): void {
  const { matrix } = work;
  const row = half >> 1;
  let excess = Math.max(signOf(half) * matrix.value[pivot], 0) - work.side[half];
  let magnitude = Math.abs(work.side[half]) + Math.abs(matrix.value[pivot]);
  let isExact = isWhole(excess);
  for (let entry = matrix.rowHead[row]; entry >= 0; entry = matrix.nextInRow[entry]) {
    if (entry === pivot) continue;
    const a = signOf(half) * matrix.value[entry];
    const most = a * (a > 0 ? upper[matrix.column[entry]] : lower[matrix.column[entry]]);
    excess += most;
    magnitude += Math.abs(most);
    isExact &&= isWhole(most);
  }
  work.operations += matrix.rowLength[row];
  const error = work.sideError[half] + (isExact ? 0 : SUM_ERROR * magnitude);
  const needed = sufficientCoefficient(work, row, excess, error);
  if (isWorthShrinking(matrix.value[pivot], needed)) shrinkCoefficient(work, half, pivot, needed);
}

class Findings implements ProbeListener {
  private readonly dependents: [j: number, binary: number, atZero: number, atOne: number][] = [];

  constructor(private readonly work: WorkingProblem) {}

  get count(): number {
    return this.work.changes + this.dependents.length;
  }

  onBounds(j: number, lower: number, upper: number): void {
    const isSliver =
      lower < upper && upper - lower < LEAST_WIDTH * Math.max(1, Math.min(Math.abs(lower), Math.abs(upper)));
    if (this.work.integer[j] || !isSliver) this.work.setBounds(j, lower, upper);
  }

  onDependent(j: number, binary: number, atZero: number, atOne: number): void {
    this.dependents.push([j, binary, atZero, atOne]);
  }

  onTrial(binary: number, value: number, propagator: Propagator): void {
    const { work } = this;
    const { matrix, side } = work;
    if (propagator.changedCount === 1) return;
    work.operations += matrix.columnLength[binary];
    for (let entry = matrix.columnHead[binary]; entry >= 0; entry = matrix.nextInColumn[entry]) {
      const row = matrix.row[entry];
      const relieved = halfOf(row, value === 0 ? matrix.value[entry] : -matrix.value[entry]);
      if (side[relieved] === Infinity || side[relieved ^ 1] < Infinity || Math.abs(matrix.value[entry]) === 1) continue;
      if (matrix.rowLength[row] <= LONGEST_SHRUNK_ROW) shrinkBigM(work, relieved, entry, propagator);
    }
  }

  substituteDependents(): void {
    const { work } = this;
    for (const [j, binary, atZero, atOne] of this.dependents) {
      if (!work.isActive(j) || !work.isActive(binary)) continue;
      if (Math.min(atZero, atOne) < work.lower[j] || Math.max(atZero, atOne) > work.upper[j]) continue;
      const constantError = work.boundError[j];
      const definition = { variables: [binary], factors: [atOne - atZero], constant: atZero, constantError };
      if (fillIn(work, j, definition, -1) <= 0) substitute(work, j, definition);
    }
  }
}

export const probing: SweepReduction = {
  name: 'probing',
  scope: 'problem',
  share: 0.35,
  apply(work, limit) {
    const { variableCount, rowCount, lower, upper, integer } = work;
    if (!integer.some((_, j) => work.isBinary(j) && !work.isRemoved[j])) return;
    const sideOf = (half: number): number => {
      work.measure(half >> 1);
      return work.side[half] + work.sideError[half] + work.leastError[half];
    };
    const findings = new Findings(work);
    const prober = new Prober(
      { variableCount, rowCount, lower, upper, integer, rows: work.snapshot().rows, sideOf },
      findings,
    );
    const spent = (): number => work.operations + prober.propagator.operations;
    const patience = PATIENCE * (limit - spent());
    let end = spent() + patience;
    for (let k = 0; k < prober.order.length && spent() < Math.min(limit, end) && !work.isInfeasible; k++) {
      const before = findings.count;
      work.isInfeasible = !prober.probe(prober.order[k]);
      if (findings.count > before) end = spent() + patience;
    }
    work.operations = spent();
    findings.substituteDependents();
  },
};
