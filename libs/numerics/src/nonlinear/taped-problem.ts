import {
  builderWithVariables,
  elementaryOf,
  type Expressions,
  Formula,
  needsNonnegative,
  OBJECTIVE,
  Op,
  type Problem,
  type ProblemBuilder,
  Ranges,
  type SparseMatrix,
  visitTerms,
} from '@nint/model';

/** A problem with no products: whatever is not linear is on the tape. */
export interface TapedProblem extends Problem {
  readonly expressions: Expressions;
  /** Every variable of each row, in no order, with its linear coefficient or 0. */
  readonly pattern: SparseMatrix;
  /** For a node that is a variable of a row, its entry in `pattern`. */
  readonly entryOfNode: Int32Array;
}

/** A row on the operand of each root, logarithm or other function whose operand the bounds do not keep in its domain. */
function addDomainRows(builder: ProblemBuilder, { expressions, lower, upper }: Problem): void {
  if (!expressions) return;
  const { op, constant, weight } = expressions;
  const ranges = new Ranges(expressions);
  weight.forEach((_, term) => ranges.enclose(term, lower, upper));
  for (let k = 1; k < op.length; k++) {
    const [from, to] = elementaryOf(op[k])?.domain ?? [-Infinity, Infinity];
    if (ranges.low[k - 1] < from || ranges.high[k - 1] > to)
      builder.addTerm(builder.addRow(from, to), 1, expressions, k - 1);
    if (!needsNonnegative(op[k], constant[k])) continue;
    const isOpenEdge = op[k] === Op.Log && op[k - 1] !== Op.Variable && ranges.low[k - 1] === 0;
    if (ranges.low[k - 1] < 0 || isOpenEdge) builder.addTerm(builder.addRow(0), 1, expressions, k - 1);
  }
}

function patternOf(problem: Problem, expressions: Expressions): Pick<TapedProblem, 'pattern' | 'entryOfNode'> {
  const { rows, rowCount } = problem;
  const { op, link, termStart, nodeStart } = expressions;
  const start = new Int32Array(rowCount + 1);
  const index = new Int32Array(rows.index.length + op.length);
  const value = new Float64Array(index.length);
  const entryOfNode = new Int32Array(op.length);
  const latestEntry = new Int32Array(problem.variableCount).fill(-1);
  let count = 0;
  for (let i = 0; i < rowCount; i++) {
    const entryOf = (j: number): number => {
      if (latestEntry[j] < start[i]) index[(latestEntry[j] = count++)] = j;
      return latestEntry[j];
    };
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) value[entryOf(rows.index[k])] = rows.value[k];
    for (let k = nodeStart[termStart[i + 1]]; k < nodeStart[termStart[i + 2]]; k++) {
      if (op[k] === Op.Variable) entryOfNode[k] = entryOf(link[k]);
    }
    start[i + 1] = count;
  }
  return { pattern: { start, index: index.subarray(0, count), value: value.subarray(0, count) }, entryOfNode };
}

const known = new WeakMap<Problem, TapedProblem>();

/** The same problem, for the methods that work on a tape. Its domain is spelt out in rows after its own. */
export function tapedProblem(source: Problem): TapedProblem {
  const earlier = known.get(source);
  if (earlier) return earlier;
  const builder = builderWithVariables(source);
  builder.offset = source.offset;
  for (let i = 0; i < source.rowCount; i++) builder.addRow(source.rowLower[i], source.rowUpper[i]);
  for (let row = OBJECTIVE; row < source.rowCount; row++) {
    visitTerms(source, row, {
      linear: (j, c) => builder.addLinear(row, j, c),
      product: (a, b, c) => {
        const formula = new Formula().pushVariable(a);
        if (a === b) formula.pushConstant(2).apply(Op.Power);
        else formula.pushVariable(b).apply(Op.Multiply);
        builder.addTerm(row, c, formula, formula.root);
      },
      expression: (weight, nodes, root) => builder.addTerm(row, weight, nodes, root),
    });
  }
  addDomainRows(builder, source);
  const problem = builder.build();
  const expressions = problem.expressions ?? noExpressions(problem.rowCount);
  const taped = { ...problem, expressions, ...patternOf(problem, expressions) };
  known.set(source, taped);
  return taped;
}

function noExpressions(rowCount: number): Expressions {
  const nodes = { op: new Uint8Array(0), link: new Int32Array(0), constant: new Float64Array(0) };
  return { ...nodes, termStart: new Int32Array(rowCount + 2), nodeStart: new Int32Array(1), weight: nodes.constant };
}
