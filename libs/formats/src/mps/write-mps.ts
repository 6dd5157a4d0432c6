import {
  decimalSum,
  inUserSense,
  isQuadraticRow,
  type Logic,
  type Model,
  NO_LOGIC,
  OBJECTIVE,
  statedBounds,
  transpose,
  visitTerms,
} from '@nint/model';
import { quote } from '../read-error';
import { plainName } from '../write/names';
import { cannotHold, FileNames, numberText, refuseExpressions, type Writing } from '../write/writing';

type Lines = Generator<string, void>;

/** Anything but printable ASCII, quotes, which mark a marker, and a first character that would start a comment. */
const UNFIT = /[^!-~]|['"]|^[*$]/gu;
/** Some readers take these for a header, a marker or a set wherever they stand. */
const RESERVED =
  /^(NAME|OBJSENSE?|OBJNAME|ROWS|COLUMNS|RHS|RANGES|BOUNDS|BND|RNG|SOS|SETS|S[12]|INDICATORS|QUADOBJ|QC?MATRIX|[QC]SECTION|MARKER|ENDATA)$/i;

function fitted(name: string): string {
  const plain = plainName(name, UNFIT);
  return RESERVED.test(plain) ? `_${plain}` : plain;
}

/** In the columns of the fixed layout, as far as the names and the number fit them. */
function card(code: string, first: string, second = '', value?: number): string {
  return ` ${code.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value === undefined ? '' : numberText(value)}`.trimEnd();
}

function* section(title: string, lines: Iterable<string>): Lines {
  let isEmpty = true;
  for (const line of lines) {
    if (isEmpty) yield title;
    isEmpty = false;
    yield line;
  }
}

/** A range counts from the side from which its width gives the other exactly, if there is one. */
function rowType(lower: number, upper: number): 'E' | 'L' | 'G' {
  if (lower === upper) return 'E';
  if (upper === Infinity) return 'G';
  if (lower === -Infinity) return 'L';
  const width = decimalSum(upper, -lower);
  if (decimalSum(lower, width) === upper) return 'G';
  return decimalSum(upper, -width) === lower || Math.abs(upper) < Math.abs(lower) ? 'L' : 'G';
}

class MpsWriter {
  readonly names: FileNames;
  private readonly logic: Logic;
  private readonly stated: ReturnType<typeof statedBounds>;

  constructor(private readonly model: Model) {
    this.names = new FileNames(model, 'MPS', fitted);
    this.logic = model.problem.logic ?? NO_LOGIC;
    const { rowLower, rowUpper } = (this.stated = statedBounds(model.problem));
    const crossed = model.rowNames.find((_, i) => rowLower[i] > rowUpper[i]);
    if (crossed !== undefined)
      throw cannotHold('MPS', `the row ${quote(crossed)}, whose lower side is above its upper`);
  }

  *lines(): Lines {
    const { names, model, logic } = this;
    const { rowLower, rowUpper } = this.stated;
    const [rows, variables] = [names.rows.list, names.variables.list];
    yield* names.comments('*');
    yield `NAME          ${plainName(model.name, UNFIT)}`;
    if (model.sense === 'max') yield* ['OBJSENSE', '    MAX'];
    yield* ['ROWS', card('N', names.objective)];
    for (const [i, name] of rows.entries()) yield card(rowType(rowLower[i], rowUpper[i]), name);
    yield 'COLUMNS';
    yield* this.columns();
    yield 'RHS';
    yield* this.sides();
    yield* section('RANGES', this.ranges());
    yield* section('BOUNDS', this.bounds());
    yield* section('SOS', this.sets());
    yield* section('QUADOBJ', this.products(OBJECTIVE));
    for (const [i, name] of rows.entries()) {
      if (isQuadraticRow(model.problem, i)) yield* section(`QCMATRIX   ${name}`, this.products(i));
    }
    yield* section(
      'INDICATORS',
      logic.indicators.map((on) => card('IF', rows[on.row], variables[on.variable], on.value)),
    );
    yield 'ENDATA';
  }

  private *columns(): Lines {
    const { names } = this;
    const { problem, sense } = this.model;
    const { integer, cost } = problem;
    const { start, index, value } = transpose(problem.rows, problem.variableCount);
    const marker = (kind: string): string => `${card('', 'MARKER', "'MARKER'").padEnd(39)}'${kind}'`;
    for (const [j, name] of names.variables.list.entries()) {
      if (integer[j] && !integer[j - 1]) yield marker('INTORG');
      if (cost[j] !== 0 || start[j] === start[j + 1])
        yield card('', name, names.objective, inUserSense(sense, cost[j]));
      for (let k = start[j]; k < start[j + 1]; k++) yield card('', name, names.rows.list[index[k]], value[k]);
      if (integer[j] && !integer[j + 1]) yield marker('INTEND');
    }
  }

  private *sides(): Lines {
    const { rowLower, rowUpper } = this.stated;
    const { problem, sense } = this.model;
    if (problem.offset !== 0) yield card('', 'RHS', this.names.objective, -inUserSense(sense, problem.offset));
    for (const [i, name] of this.names.rows.list.entries()) {
      const side = rowType(rowLower[i], rowUpper[i]) === 'L' ? rowUpper[i] : rowLower[i];
      if (side !== 0) yield card('', 'RHS', name, side);
    }
  }

  private *ranges(): Lines {
    for (const [i, name] of this.names.rows.list.entries()) {
      const width = decimalSum(this.stated.rowUpper[i], -this.stated.rowLower[i]);
      if (width > 0 && width < Infinity) yield card('', 'RNG', name, width);
    }
  }

  /** Readers differ on an integer with no bound, and on a negative upper bound alone, so neither is written. */
  private *bounds(): Lines {
    const semis = new Set(this.logic.semis.map(({ variable }) => variable));
    for (const [j, name] of this.names.variables.list.entries()) {
      const [lower, upper, isInteger] = [
        this.stated.lower[j],
        this.stated.upper[j],
        this.model.problem.integer[j] === 1,
      ];
      const bound = (code: string, value?: number): string => card(code, 'BND', name, value);
      if (lower === upper && !semis.has(j)) {
        yield bound('FX', lower);
      } else if (lower === -Infinity && upper === Infinity) {
        yield bound('FR');
      } else {
        if (lower !== 0 || upper < 0) yield lower === -Infinity ? bound('MI') : bound('LO', lower);
        if (semis.has(j)) yield bound(isInteger ? 'SI' : 'SC', upper);
        else if (upper < Infinity) yield bound('UP', upper);
        else if (isInteger) yield bound('PL');
      }
    }
  }

  private *sets(): Lines {
    const { names } = this;
    for (const [s, { type, variables, weights }] of this.logic.sets.entries()) {
      yield card(`S${type}`, names.sets.list[s]);
      for (const [k, j] of variables.entries()) yield card('', names.variables.list[j], String(weights[k]));
    }
  }

  /** QUADOBJ has one triangle of Q for ½·xᵀQx, and QCMATRIX all of Q for xᵀQx. */
  private products(row: number): string[] {
    const { problem, sense } = this.model;
    const names = this.names.variables.list;
    const lines: string[] = [];
    const entry = (a: number, b: number, value: number): number => lines.push(card('', names[a], names[b], value));
    visitTerms(problem, row, {
      linear: () => undefined,
      product(a, b, c) {
        if (row === OBJECTIVE) entry(a, b, inUserSense(sense, a === b ? 2 * c : c));
        else entry(a, b, a === b ? c : c / 2);
        if (row !== OBJECTIVE && a !== b) entry(b, a, c / 2);
      },
    });
    return lines;
  }
}

/** Free MPS, with the sections of CPLEX for what the original format lacks. */
export function writeMps(model: Model): Writing {
  refuseExpressions(model, 'MPS');
  const writer = new MpsWriter(model);
  return { lines: writer.lines(), warnings: writer.names.notes() };
}
