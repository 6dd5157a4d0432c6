// A model over the columns of its export, in exact arithmetic. Its rows are still rows.
import { type Expressions, firstNodeOf, InputError, type Model, OBJECTIVE, Op, visitTerms } from '@nint/model';
import { Fraction } from '@nint/numerics';
import { NumberReading } from '../exact/number-reading';
import { Polynomial } from '../exact/polynomial';
import { Columns } from './columns';
import { rangesOf } from './ranges';

export interface ExactRow {
  readonly name: string;
  readonly body: Polynomial;
  readonly lower: Fraction | null;
  readonly upper: Fraction | null;
  /** It has a number with more digits than a double is faithful to. */
  readonly isInDoubt?: boolean;
}

export interface ExactModel {
  readonly columns: Columns;
  readonly objective: Polynomial;
  readonly rows: readonly ExactRow[];
  readonly numbers: NumberReading;
  /** The continuous variables that were put on the grid. */
  readonly gridded: readonly string[];
}

/** Each further factor takes a bit for every product so far. */
const HIGHEST_POWER = 16;

/** Dropping one of these would change the model, and no penalty is certified for them. */
function refuseLogic({ problem: { logic }, variableNames, rowNames }: Model): void {
  if (!logic) return;
  const [first] = [
    ...logic.semis.map(({ variable }) => `the semi-continuous variable ${JSON.stringify(variableNames[variable])}`),
    ...logic.sets.map(({ name }) => `the SOS set ${JSON.stringify(name)}`),
    ...logic.indicators.map(({ row }) => `the indicator row ${JSON.stringify(rowNames[row])}`),
  ];
  if (first) throw new InputError(`${first} cannot be exported; write it with binary variables and plain rows`);
}

/** Multiplies out the expression that ends at `root`. A factor's own products become bits, so the degree stays two. */
function expanded(
  nodes: Expressions,
  root: number,
  columns: Columns,
  numbers: NumberReading,
  place: string,
): Polynomial {
  const refusal = (what: string): InputError =>
    new InputError(`${place} has ${what}; only polynomials can be exported, and above degree two only in bits`);
  const affine = (factor: Polynomial): Polynomial => {
    const isContinuous = (j: number): boolean => columns.list[j].bounds !== undefined;
    factor.eachProduct((a, b) => {
      if (isContinuous(a) || isContinuous(b)) throw refusal('a continuous variable in a product of three or more');
    });
    return columns.linearised(factor);
  };
  const times = (p: Polynomial, q: Polynomial): Polynomial => {
    if (p.degree === 0) return new Polynomial().add(q, p.primitive().constant);
    return q.degree === 0 ? times(q, p) : new Polynomial().addProductOf(affine(p), affine(q));
  };
  const stack: Polynomial[] = [];
  const pop = (): Polynomial => stack.pop() ?? new Polynomial();
  const valueOf = (k: number): Polynomial => {
    const [op, constant] = [nodes.op[k], nodes.constant[k]];
    if (op === Op.Variable) return columns.forms[nodes.link[k]].copy();
    if (op === Op.Constant && Number.isFinite(constant)) return Polynomial.of(numbers.of(constant));
    const last = pop();
    if (op === Op.Add || op === Op.Subtract) return pop().add(last, op === Op.Add ? Fraction.ONE : Fraction.MINUS_ONE);
    if (op === Op.Negate) return new Polynomial().add(last, Fraction.MINUS_ONE);
    if (op === Op.Multiply) return times(pop(), last);
    if (op === Op.Divide && last.degree === 0 && last.constant !== 0n)
      return new Polynomial().add(pop(), Fraction.ONE.over(last.primitive().constant));
    if (op === Op.Raise && Number.isInteger(constant) && constant > 0 && constant <= HIGHEST_POWER)
      return new Array<Polynomial>(constant).fill(last).reduce(times);
    if (op === Op.Raise || op === Op.Power) throw refusal(`a power that is not a whole number up to ${HIGHEST_POWER}`);
    throw refusal(op === Op.Divide ? 'a division by a variable' : `the function ${Op[op].toLowerCase()}`);
  };
  for (let k = firstNodeOf(nodes, root); k <= root; k++) stack.push(valueOf(k));
  return pop();
}

export function exactModelOf(model: Model, grid: number | undefined, mayStayContinuous: boolean): ExactModel {
  refuseLogic(model);
  const { problem, rowNames, variableNames } = model;
  const numbers = new NumberReading();
  const columns = new Columns(model, rangesOf(problem, numbers, grid ? numbers.of(grid) : null), mayStayContinuous);
  const { forms } = columns;
  const termsOf = (row: number): Polynomial => {
    const sum = new Polynomial();
    const place = (): string => (row === OBJECTIVE ? 'the objective' : `the row ${JSON.stringify(rowNames[row])}`);
    visitTerms(problem, row, {
      linear: (j, c) => sum.add(forms[j], numbers.of(c)),
      product: (a, b, c) => sum.addProductOf(forms[a], forms[b], numbers.of(c)),
      expression: (c, nodes, root) => sum.add(expanded(nodes, root, columns, numbers, place()), numbers.of(c)),
    });
    return sum;
  };
  const objective = termsOf(OBJECTIVE).addConstant(numbers.of(problem.offset));
  const rows = rowNames.map((name, i) => {
    const { doubts } = numbers;
    const row = {
      name,
      body: termsOf(i),
      lower: numbers.side(problem.rowLower[i]),
      upper: numbers.side(problem.rowUpper[i]),
    };
    return { ...row, isInDoubt: numbers.doubts > doubts };
  });
  const gridded = variableNames.filter((_, j) => grid && !problem.integer[j] && problem.lower[j] < problem.upper[j]);
  return { columns, objective, rows, numbers, gridded };
}
