import type { Logic, SparseMatrix } from '@nint/model';

/** What one reduction did to a variable x. Each names its parameters, and the terms t = Σ value·y that it stores. */
export enum StepKind {
  /** x is the slack of a row of the original, which may be nonlinear. Parameters: the row, and x's coefficient. */
  RowSlack,
  /** x was removed. It moves as little as it can to give low ≤ x + t ≤ high. Parameters: low, high, x's bounds. */
  Solve,
  /** The same, for an integer. */
  SolveInteger,
  /** x now stands for x + t, with one term y. Parameters: the bounds of x, and those of y. */
  Merge,
  /** x now stands for x less a constant, the parameter. */
  Translate,
  /** x lost values that are never better. Parameters: its new bounds. */
  Clamp,
  /** x became an integer, since a whole value is never worse. Parameter: 1 to round up, −1 to round down. */
  Round,
  /** x takes over from the one y in t, which it dominates. Parameters: x's upper bound, and y's lower bound. */
  Exchange,
}

export const STEP_PARAMETERS = 4;

/** The steps in the order in which they were taken. Step s has line s of `terms`. */
export interface Steps {
  readonly kind: Uint8Array;
  readonly variable: Int32Array;
  readonly parameters: Float64Array;
  readonly terms: SparseMatrix;
}

/** What maps points between a problem and its presolved form. All variables go by their numbers in the original. */
export interface PostsolveStack {
  /** For each variable of the presolved problem, its number in the original. */
  readonly kept: Int32Array;
  /** A full point that holds the values of the variables that were removed, before any step is undone. */
  readonly fixed: Float64Array;
  readonly steps: Steps;
  /** Where the original has logic, presolve saw its helper variables too, after the original's own. */
  readonly logic?: Logic;
}

export class StepRecorder {
  private readonly kind: number[] = [];
  private readonly variable: number[] = [];
  private readonly parameters: number[] = [];
  private readonly start: number[] = [];
  private readonly index: number[] = [];
  private readonly value: number[] = [];

  push(kind: StepKind, variable: number, first: number, second = 0, third = 0, fourth = 0): void {
    this.kind.push(kind);
    this.variable.push(variable);
    this.parameters.push(first, second, third, fourth);
    this.start.push(this.index.length);
  }

  /** Adds a term to the last step. */
  addTerm(variable: number, value: number): void {
    this.index.push(variable);
    this.value.push(value);
  }

  build(): Steps {
    const start = new Int32Array(this.start.length + 1).fill(this.index.length);
    start.set(this.start);
    return {
      kind: new Uint8Array(this.kind),
      variable: new Int32Array(this.variable),
      parameters: new Float64Array(this.parameters),
      terms: { start, index: new Int32Array(this.index), value: new Float64Array(this.value) },
    };
  }
}
