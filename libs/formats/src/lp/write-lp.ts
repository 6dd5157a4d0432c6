import {
  inUserSense,
  isBinary,
  type Logic,
  type Model,
  NO_LOGIC,
  OBJECTIVE,
  statedBounds,
  visitTerms,
} from '@nint/model';
import { asciiQuote, plainName } from '../write/names';
import { cannotHold, FileNames, numberText, refuseExpressions, type Writing } from '../write/writing';
import { isHeaderWord } from './headers';
import { UPPER_SUFFIX } from './ranges';

type Lines = Generator<string, void>;

/** Some readers take no more than 255 characters on a line. */
const LINE_WIDTH = 100;
const UNFIT = /[^\w!#$%&(),.?@{}|~]|,$/gu;
/** A name may not begin as a number could, and HiGHS reads `inflow` as infinity times `low`. */
const UNFIT_START = /^([^a-z_]|inf|nan|free$|s[12]$)/i;

function fitted(name: string): string {
  const plain = plainName(name.replaceAll('[', '(').replaceAll(']', ')'), UNFIT);
  return UNFIT_START.test(plain) || isHeaderWord(plain) ? `_${plain}` : plain;
}

function* wrapped(words: Iterable<string>): Lines {
  let line = '';
  for (const word of words) {
    if (line.length > 1 && line.length + word.length >= LINE_WIDTH) {
      yield line;
      line = ' ';
    }
    line += ` ${word}`;
  }
  if (line !== '') yield line;
}

function signed(coefficient: number): string {
  return `${coefficient < 0 ? '-' : '+'} ${numberText(Math.abs(coefficient))}`;
}

class LpWriter {
  readonly names: FileNames;
  private readonly logic: Logic;
  private readonly stated: ReturnType<typeof statedBounds>;
  /** For each range, the name of the row with its upper side. */
  readonly upperNames = new Map<number, string>();

  constructor(private readonly model: Model) {
    this.names = new FileNames(model, 'LP', fitted);
    this.logic = model.problem.logic ?? NO_LOGIC;
    const { rowLower, rowUpper } = (this.stated = statedBounds(model.problem));
    this.names.rows.list.forEach((name, i) => {
      const isRange = rowLower[i] > -Infinity && rowUpper[i] < Infinity && rowLower[i] !== rowUpper[i];
      if (isRange) this.upperNames.set(i, this.names.rows.fresh(name + UPPER_SUFFIX));
    });
  }

  *lines(): Lines {
    const { name, sense, problem } = this.model;
    const variables = this.names.variables.list;
    const semis = new Set(this.logic.semis.map(({ variable }) => variable));
    const isPlainBinary = (j: number): boolean => isBinary(problem, j) && !semis.has(j);
    const list = (title: string, test: (j: number) => boolean): string[] => {
      const chosen = variables.filter((_, j) => test(j));
      return chosen.length > 0 ? [title, ...wrapped(chosen)] : [];
    };
    yield `\\ Model ${asciiQuote(name)}`;
    yield* this.names.comments('\\');
    yield sense === 'max' ? 'Maximize' : 'Minimize';
    yield* wrapped(this.objective());
    yield 'Subject To';
    yield* this.rows();
    yield 'Bounds';
    for (let j = 0; j < variables.length; j++) if (!isPlainBinary(j)) yield* this.bound(j);
    yield* list('Binaries', isPlainBinary);
    yield* list('Generals', (j) => problem.integer[j] === 1 && !isPlainBinary(j));
    yield* list('Semi-Continuous', (j) => semis.has(j));
    yield* this.sets();
    yield 'End';
  }

  /** Every variable stands here, so that none is lost and their order holds. */
  private *objective(): Lines {
    const { sense, problem } = this.model;
    yield `${this.names.objective}:`;
    for (const [j, name] of this.names.variables.list.entries()) {
      yield `${signed(inUserSense(sense, problem.cost[j]))} ${name}`;
    }
    const { products } = this.termsOf(OBJECTIVE, inUserSense(sense, 2));
    if (products.length > 0) yield* ['+ [', ...products, '] / 2'];
    if (problem.offset !== 0) yield signed(inUserSense(sense, problem.offset));
  }

  private termsOf(row: number, factor = 1): { linear: string[]; products: string[] } {
    const names = this.names.variables.list;
    const terms = { linear: [] as string[], products: [] as string[] };
    visitTerms(this.model.problem, row, {
      linear: (j, c) => terms.linear.push(`${signed(factor * c)} ${names[j]}`),
      product: (a, b, c) =>
        terms.products.push(`${signed(factor * c)} ${names[a]} ${a === b ? '^ 2' : `* ${names[b]}`}`),
    });
    return terms;
  }

  private *rows(): Lines {
    const variables = this.names.variables.list;
    const conditions = new Map(
      this.logic.indicators.map((on) => [on.row, `${variables[on.variable]} = ${on.value} ->`]),
    );
    for (const [i, name] of this.names.rows.list.entries()) {
      const [lower, upper, upperName] = [this.stated.rowLower[i], this.stated.rowUpper[i], this.upperNames.get(i)];
      const { linear, products } = this.termsOf(i);
      const body = products.length > 0 ? [...linear, '+ [', ...products, ']'] : linear;
      if (body.length === 0) body.push(`0 ${variables[0]}`);
      const row = (label: string, comparison: string, side: number): Lines =>
        wrapped([`${label}: ${conditions.get(i) ?? ''}`.trimEnd(), ...body, `${comparison} ${numberText(side)}`]);
      if (lower === -Infinity && upper < Infinity) yield* row(name, '<=', upper);
      else yield* row(name, lower === upper ? '=' : '>=', lower);
      if (upperName !== undefined) yield* row(upperName, '<=', upper);
    }
  }

  private *bound(j: number): Lines {
    const [name, lower, upper] = [this.names.variables.list[j], this.stated.lower[j], this.stated.upper[j]];
    if (lower === upper) yield ` ${name} = ${lower}`;
    else if (upper < Infinity) yield ` ${lower === -Infinity ? '-inf' : lower} <= ${name} <= ${upper}`;
    else if (lower !== 0) yield lower === -Infinity ? ` ${name} free` : ` ${name} >= ${lower}`;
  }

  private *sets(): Lines {
    const { names, logic } = this;
    if (logic.sets.length > 0) yield 'SOS';
    for (const [s, { type, variables, weights }] of logic.sets.entries()) {
      const members = variables.map((j, k) => `${names.variables.list[j]}:${weights[k]}`);
      yield* wrapped([`${names.sets.list[s]}: S${type}::`, ...members]);
    }
  }
}

/** The CPLEX LP format, in the part of it that Gurobi, SCIP and HiGHS read too. */
export function writeLp(model: Model): Writing {
  refuseExpressions(model, 'LP');
  if (model.problem.variableCount === 0 && model.problem.rowCount > 0)
    throw cannotHold('LP', 'rows with no variable in the model');
  const writer = new LpWriter(model);
  const [example] = writer.upperNames.values();
  const onRanges = `LP has no ranges that other solvers read, so each is written as two rows; the second is named like "${example}".`;
  return { lines: writer.lines(), warnings: [...writer.names.notes(), ...(example ? [onRanges] : [])] };
}
