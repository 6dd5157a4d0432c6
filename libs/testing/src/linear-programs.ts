import { OBJECTIVE, type Problem, ProblemBuilder } from '@nint/model';
import type { Random } from '@nint/numerics';

/** `[coefficient, variable]`, or `[coefficient, variable, variable]` for a product. */
export type Term = readonly [number, number] | readonly [number, number, number];

export function problemOf(
  bounds: readonly (readonly [number, number])[],
  objective: readonly Term[],
  rows: readonly (readonly [lower: number, body: readonly Term[], upper: number])[] = [],
): Problem {
  const builder = new ProblemBuilder();
  const add = (row: number, terms: readonly Term[]): void => {
    for (const [coefficient, a, b] of terms) {
      if (b === undefined) builder.addLinear(row, a, coefficient);
      else builder.addProduct(row, a, b, coefficient);
    }
  };
  for (const [lower, upper] of bounds) builder.addVariable(lower, upper);
  add(OBJECTIVE, objective);
  for (const [lower, body, upper] of rows) add(builder.addRow(lower, upper), body);
  return builder.build();
}

const ROW_LENGTH = 5;

/** A boxed LP whose equalities and inequalities all hold at a hidden point. */
export function feasibleProgram(random: Random, variableCount: number, rowCount: number): ProblemBuilder {
  const builder = new ProblemBuilder();
  const hidden = Array.from({ length: variableCount }, () => random.between(0, 5));
  for (let j = 0; j < variableCount; j++)
    builder.addLinear(OBJECTIVE, builder.addVariable(0, 5), random.between(-9, 9));
  for (let i = 0; i < rowCount; i++) {
    const kind = random.below(4);
    const row = builder.addRow(kind === 0 ? 0 : kind === 1 ? -1 : -Infinity, kind === 0 ? 0 : random.next());
    for (let k = 0; k < ROW_LENGTH; k++) {
      const j = random.below(variableCount);
      const coefficient = random.between(-4, 4);
      builder.addLinear(row, j, coefficient);
      builder.addConstant(row, -coefficient * hidden[j]);
    }
  }
  return builder;
}

/** A tiny LP with every kind of bound, which may be infeasible or unbounded, and may have no rows or no columns. */
export function arbitraryProgram(random: Random): Problem {
  const builder = new ProblemBuilder();
  const interval = (): [number, number] => {
    const lower = random.below(7) - 4;
    return [random.below(3) ? lower : -Infinity, random.below(2) ? lower + random.below(5) : Infinity];
  };
  const variableCount = random.below(7);
  for (let j = 0; j < variableCount; j++) {
    builder.addLinear(OBJECTIVE, builder.addVariable(...interval()), random.below(7) - 3);
  }
  for (let left = random.below(6); left > 0; left--) {
    const row = builder.addRow(...interval());
    for (let j = 0; j < variableCount; j++) builder.addLinear(row, j, random.below(5) - 2);
  }
  return builder.build();
}

/** Adds `count` squares of sparse linear forms to the objective; fewer squares than variables make it singular. */
export function withSquares(builder: ProblemBuilder, random: Random, count: number): ProblemBuilder {
  for (let square = 0; square < count; square++) {
    const form = Array.from({ length: 3 }, () => [random.below(builder.lower.length), random.between(-2, 2)]);
    for (const [a, p] of form) for (const [b, q] of form) builder.addProduct(OBJECTIVE, a, b, p * q);
  }
  return builder;
}
