import { type Expression, finite, visitSummands } from './expression';
import { indexIn, Variable } from './variable';

/** Up to this many numbers, a plain list takes less memory than a typed array. */
const SHORT = 64;
/** The list in which terms are collected is kept for the next row, unless it has grown longer than this. */
const MAX_SCRATCH = 1 << 16;

let scratch = new Float64Array(SHORT);

function grow(): void {
  const longer = new Float64Array(2 * scratch.length);
  longer.set(scratch);
  scratch = longer;
}

/** The terms of a row or an objective, as a model keeps them: the linear ones as plain numbers, and the others whole. */
export class Body {
  readonly constant: number;
  /** A variable's index and its coefficient, in turn. A variable may stand more than once. */
  private linear: ArrayLike<number>;
  private others: (readonly [term: Expression, weight: number])[] | undefined;

  constructor(
    private readonly variables: readonly Variable[],
    expression: Expression,
  ) {
    let count = 0;
    const constant = visitSummands(expression, (term, weight) => {
      finite(weight, 'a coefficient');
      if (!(term instanceof Variable)) return void (this.others ??= []).push([term, weight]);
      if (count === scratch.length) grow();
      scratch[count++] = indexIn(variables, term);
      scratch[count++] = weight;
    });
    this.constant = finite(constant, 'a constant');
    this.linear = count > SHORT ? scratch.slice(0, count) : Array.from({ length: count }, (_, k) => scratch[k]);
    if (scratch.length > MAX_SCRATCH) scratch = new Float64Array(SHORT);
  }

  setCoefficient(variable: Variable, coefficient: number): void {
    const index = indexIn(this.variables, variable);
    const kept = Array.from(this.linear).filter((_, k, all) => all[k - (k % 2)] !== index);
    this.linear = [...kept, index, finite(coefficient, 'a coefficient')];
  }

  visit(
    onLinear: (index: number, coefficient: number) => void,
    onOther: (term: Expression, weight: number) => void,
  ): void {
    const { linear } = this;
    for (let k = 0; k < linear.length; k += 2) onLinear(linear[k], linear[k + 1]);
    for (const [term, weight] of this.others ?? []) onOther(term, weight);
  }
}
