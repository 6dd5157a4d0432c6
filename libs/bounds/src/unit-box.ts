// x = centre + radius·s moves a problem to s in [−1, 1]ⁿ, where a variable with two values has s² = 1.
import {
  type IndexedProblem,
  indexProblem,
  OBJECTIVE,
  type Problem,
  ProblemBuilder,
  toleranceAt,
  visitTerms,
} from '@nint/model';
import { roundingError } from './work';

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/**
 * A relaxation: each point that passes verification has an image here, with no greater objective. Every rounding error
 * has gone into a lower offset and wider rows. Its integers are the spins, and its rows have finite sides.
 */
export interface UnitBox {
  readonly problem: IndexedProblem;
  /** For each variable, its number in the source. */
  readonly kept: Int32Array;
  readonly centre: Float64Array;
  readonly radius: Float64Array;
}

/** The terms of the objective or of one row, in s. */
class UnitTerms {
  constant = 0;
  isBounded = true;
  readonly terms: [a: number, b: number | null, coefficient: number][] = [];
  private mass = 0;
  private count = 0;

  constructor(
    private readonly centre: Float64Array,
    private readonly radius: Float64Array,
    private readonly isSpin: (variable: number) => boolean,
  ) {}

  linear(j: number, c: number): void {
    if (this.radius[j] === Infinity) return void (this.isBounded = false);
    this.add(null, null, c * this.centre[j]);
    this.add(j, null, c * this.radius[j]);
  }

  product(a: number, b: number, c: number): void {
    const { centre, radius } = this;
    if (radius[a] + radius[b] === Infinity) return void (this.isBounded = false);
    this.linear(a, c * centre[b]);
    this.add(b, null, c * centre[a] * radius[b]);
    if (a === b && this.isSpin(a)) this.add(null, null, c * radius[a] * radius[b]);
    else this.add(a, b, c * radius[a] * radius[b]);
  }

  add(a: number | null, b: number | null, c: number): void {
    if (c === 0) return;
    this.mass += Math.abs(c);
    this.count++;
    if (a === null) this.constant += c;
    else this.terms.push([a, b, c]);
  }

  error(): number {
    return roundingError(this.mass, this.count);
  }

  /** The most that the terms can stray from the constant. */
  reach(): number {
    return this.terms.reduce((sum, [, , c]) => sum + Math.abs(c), this.error());
  }
}

/** A row with an unbounded variable is left out. There is no such relaxation where the objective can fall along one. */
export function onUnitBox(source: Problem, { lower, upper }: Box): UnitBox | 'infeasible' | 'unbounded' {
  const isSpin = (j: number): boolean =>
    source.integer[j] === 1 && upper[j] - lower[j] === 1 && Number.isInteger(lower[j]) && Math.abs(lower[j]) < 2 ** 50;
  const centre = lower.map((low, j) => (upper[j] - low < Infinity ? low / 2 + upper[j] / 2 : 0));
  const radius = lower.map((low, j) => {
    if (!(upper[j] - low < Infinity)) return Infinity;
    return isSpin(j) ? 0.5 : Math.max(upper[j] - centre[j], centre[j] - low) * (1 + 2 * Number.EPSILON);
  });
  const builder = new ProblemBuilder();
  const kept = Int32Array.from(radius.keys()).filter((j) => radius[j] > 0 && radius[j] < Infinity);
  const position = new Int32Array(source.variableCount);
  for (const j of kept) position[j] = builder.addVariable(-1, 1, isSpin(j));
  const copy = ({ terms }: UnitTerms, row: number): void => {
    for (const [a, b, c] of terms) {
      if (b === null) builder.addLinear(row, position[a], c);
      else builder.addProduct(row, position[a], position[b], c);
    }
  };

  const objective = new UnitTerms(centre, radius, isSpin);
  objective.add(null, null, source.offset);
  visitTerms(source, OBJECTIVE, {
    linear: (j, c) =>
      radius[j] < Infinity ? objective.linear(j, c) : objective.add(null, null, c * (c > 0 ? lower[j] : upper[j])),
    product: (a, b, c) => objective.product(a, b, c),
  });
  builder.offset = objective.constant - objective.error();
  if (!objective.isBounded || !Number.isFinite(builder.offset)) return 'unbounded';
  copy(objective, OBJECTIVE);

  for (let i = 0; i < source.rowCount; i++) {
    const row = new UnitTerms(centre, radius, isSpin);
    visitTerms(source, i, row);
    const reach = row.reach();
    if (!row.isBounded || !Number.isFinite(reach)) continue;
    const margin = (side: number): number => toleranceAt(side) + roundingError(Math.abs(side), 0) + 2 * row.error();
    const least = source.rowLower[i] - margin(source.rowLower[i]) - row.constant;
    const most = source.rowUpper[i] + margin(source.rowUpper[i]) - row.constant;
    if (least > reach || most < -reach) return 'infeasible';
    if (least > -reach || most < reach) copy(row, builder.addRow(Math.max(least, -reach), Math.min(most, reach)));
  }
  return { problem: indexProblem(builder.build()), kept, centre, radius };
}
