import type { LineReduction } from '../linear/reduction';
import { StepKind } from '../postsolve-stack';

/** A larger shift would put large constants in the sides and the offset. */
const LARGEST_SHIFT = 1e4;

/** An integer with two values is shifted to be a binary, for the cliques, the probing and the searches. */
export const twoValuedIntegers: LineReduction = {
  name: 'two-valued-integers',
  scope: 'column',
  apply(work, j) {
    const { matrix } = work;
    const shift = work.lower[j];
    if (shift === 0 || !work.integer[j] || work.upper[j] !== shift + 1 || Math.abs(shift) > LARGEST_SHIFT) return;
    for (let entry = matrix.columnHead[j]; entry >= 0; entry = matrix.nextInColumn[entry])
      work.addConstant(matrix.row[entry], shift * matrix.value[entry], 0);
    work.offset += shift * work.cost[j];
    work.steps.push(StepKind.Translate, j, shift);
    work.setBounds(j, 0, 1);
  },
};
