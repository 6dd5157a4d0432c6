// Checks on a model's coefficients as a whole, once repeated terms have been added up.
import { type Model, OBJECTIVE, visitTerms } from '@nint/model';
import { quote } from './read-error';

/** Beyond this ratio, a tolerance of 1e-6 on the large terms hides the small ones. */
const WIDEST_SPAN = 1e9;

function extremesOf(lists: readonly Float64Array[]): [least: number, most: number] {
  let [least, most] = [Infinity, 0];
  for (const values of lists) {
    for (let k = 0; k < values.length; k++) {
      const size = Math.abs(values[k]);
      if (size > most) most = size;
      if (size < least && size > 0) least = size;
    }
  }
  return [least, most];
}

/** A coefficient of this size, with its variable and its row. */
function described({ problem, variableNames, rowNames }: Model, size: number, inObjective: boolean): string {
  let found = '';
  const end = inObjective ? OBJECTIVE + 1 : problem.rowCount;
  for (let row = inObjective ? OBJECTIVE : 0; row < end && !found; row++) {
    const linear = (j: number, c: number): void => {
      if (Math.abs(c) === size)
        found ||= `on ${quote(variableNames[j])}${inObjective ? '' : ` in ${quote(rowNames[row])}`}`;
    };
    visitTerms(problem, row, { linear, product: (a, _, c) => linear(a, c), expression: () => undefined });
  }
  return `${Number(size.toPrecision(3)).toExponential()} ${found}`;
}

/** A sentence for the objective, and one for the rows, where their coefficients span too many orders of magnitude. */
export function spanWarnings(model: Model): string[] {
  const { cost, products, rows, rowProducts } = model.problem;
  return [true, false].flatMap((inObjective) => {
    const [least, most] = extremesOf(inObjective ? [cost, products.value] : [rows.value, rowProducts.value]);
    if (most <= WIDEST_SPAN * least) return [];
    const orders = Math.round(Math.log10(most) - Math.log10(least));
    const ends = `from ${described(model, least, inObjective)} to ${described(model, most, inObjective)}`;
    const owner = inObjective ? 'objective' : 'rows';
    return `The coefficients of the ${owner} span ${orders} orders of magnitude, ${ends}; rescale them, or small terms may be lost in rounding.`;
  });
}
