import { checkLimit, type Model, OBJECTIVE } from '@nint/model';
import type { FormatReader } from '../format';
import { asBound, isUnreachable } from '../magnitudes';
import { ModelDraft } from '../model-draft';
import { quote, ReadError } from '../read-error';
import { Records, type SparseVector, type Step } from './records';

/** The letters tell the objective, the variables and the rows. */
const TYPE_CODE = /^[LDCQ][CBMIG][NBLDCQ]$/;
const [CONTINUOUS, INTEGER, BINARY] = [0, 1, 2];
/** Defaults let a few lines declare any size. Beyond this many, variables and rows must be backed by lines of data. */
const UNMENTIONED_LIMIT = 100_000;

interface Size {
  readonly count: number;
  readonly line: number;
}

type Interval = readonly [lower: SparseVector, upper: SparseVector];

function constantVector(usual: number): SparseVector {
  return { usual, others: new Map() };
}

function entry({ usual, others }: SparseVector, index: number): number {
  return others.get(index) ?? usual;
}

/** The format of QPLIB (Furini et al. 2019). An entry `i j v` adds (v/2)·xi·xj, on and off the diagonal. */
export class QplibReader implements FormatReader {
  private readonly records: Records;
  private readonly draft = new ModelDraft('', () => this.records.place());
  private readonly parse: Step;
  private infinity = Infinity;

  constructor(file: string) {
    this.records = new Records(file);
    this.parse = this.file();
  }

  feed(block: Buffer): void {
    this.records.open(block);
    this.parse.next();
  }

  finish(): Model {
    this.records.close();
    this.parse.next();
    return this.draft.finish();
  }

  private *file(): Step {
    const { records, draft } = this;
    const [objectiveType, variableType, rowType] = yield* this.heading();
    const hasRows = !'NB'.includes(rowType);
    const variables = yield* this.size('variables');
    const rows = hasRows ? yield* this.size('rows') : { count: 0, line: 0 };
    const n = variables.count;
    const m = rows.count;

    const cost = yield* this.objective(n, objectiveType !== 'L');
    if (hasRows) yield* this.rowTerms(n, m, rowType !== 'L');
    yield* records.next('the value for infinity', 1);
    this.infinity = records.real(0);
    if (this.infinity <= 0) records.refuse(0, 'a positive value for infinity');
    const sides = hasRows ? yield* this.interval('row', m) : undefined;
    const bounds = variableType === 'B' ? undefined : yield* this.interval('variable', n);
    const types = yield* this.variableTypes(variableType, n);
    yield* this.skipStartingPoint(n, hasRows ? m : undefined);

    this.checkBacked(variables, 'variables');
    this.checkBacked(rows, 'rows');
    for (let j = 0; j < n; j++) {
      const type = entry(types, j);
      if (bounds) draft.addVariable(`x${j + 1}`, entry(bounds[0], j), entry(bounds[1], j), type === INTEGER);
      else draft.addVariable(`x${j + 1}`);
      if (type === BINARY) draft.makeBinary(j);
      draft.builder.addLinear(OBJECTIVE, j, entry(cost, j));
    }
    for (let i = 0; sides && i < m; i++) draft.addRow(undefined, entry(sides[0], i), entry(sides[1], i));
    yield* this.names(hasRows);
  }

  /** Reads the name, the type code and the sense, and returns the code. */
  private *heading(): Step<string> {
    const records: Records = this.records;
    if (yield* records.hasNext()) this.draft.name = records.text(0);
    yield* records.next('the type code', 1);
    const code = records.text(0).toUpperCase();
    if (!TYPE_CODE.test(code)) records.refuse(0, 'a type code such as QBL');
    yield* records.next('the sense', 1);
    if (!/^(min|max)(imi[sz]e)?$/i.test(records.text(0))) records.refuse(0, '"minimize" or "maximize"');
    this.draft.sense = /^max/i.test(records.text(0)) ? 'max' : 'min';
    return code;
  }

  private *size(what: 'variables' | 'rows'): Step<Size> {
    const count = yield* this.records.size(what);
    checkLimit(what, count, this.records.place());
    return { count, line: this.records.line };
  }

  /** Returns the linear coefficients, which wait until the variables exist. */
  private *objective(n: number, quadratic: boolean): Step<SparseVector> {
    const { records, draft } = this;
    if (quadratic) yield* records.terms('quadratic terms of the objective', 3, () => this.product(OBJECTIVE, 0, n));
    const cost = yield* records.vector('linear terms of the objective', n, (field) => records.coefficient(field));
    yield* records.next("the objective's constant", 1);
    draft.builder.offset = records.coefficient(0);
    return cost;
  }

  private *rowTerms(n: number, m: number, quadratic: boolean): Step {
    const { records, draft } = this;
    if (quadratic)
      yield* records.terms('quadratic terms of the rows', 4, () => this.product(records.index(0, m), 1, n));
    yield* records.terms('linear terms of the rows', 3, () =>
      draft.builder.addLinear(records.index(0, m), records.index(1, n), records.coefficient(2)),
    );
  }

  private product(row: number, from: number, n: number): void {
    const { records, draft } = this;
    const [a, b] = [records.index(from, n), records.index(from + 1, n)];
    draft.builder.addProduct(row, a, b, records.coefficient(from + 2) / 2);
  }

  private *interval(owner: string, size: number): Step<Interval> {
    const { records } = this;
    const bound = (field: number, isLower: boolean): number => {
      const written = records.real(field);
      const value = Math.abs(written) >= this.infinity ? written * Infinity : asBound(written);
      if (isLower ? isUnreachable(value, 0) : isUnreachable(0, value)) {
        records.refuse(field, isLower ? 'a lower bound below +infinity' : 'an upper bound above -infinity');
      }
      return value;
    };
    const lower = yield* records.vector(`lower bounds of the ${owner}s`, size, (field) => bound(field, true));
    return [lower, yield* records.vector(`upper bounds of the ${owner}s`, size, (field) => bound(field, false))];
  }

  private *variableTypes(code: string, n: number): Step<SparseVector> {
    const { records } = this;
    if (code !== 'M' && code !== 'G')
      return constantVector(code === 'B' ? BINARY : code === 'I' ? INTEGER : CONTINUOUS);
    return yield* records.vector('variable types', n, (field) => {
      const type = records.number(field);
      return [CONTINUOUS, INTEGER, BINARY].includes(type) ? type : records.refuse(field, 'the type 0, 1 or 2');
    });
  }

  private *skipStartingPoint(n: number, m: number | undefined): Step {
    const { records } = this;
    const value = (field: number): number => records.real(field);
    yield* records.vector('starting values', n, value);
    if (m !== undefined) yield* records.vector('starting duals of the rows', m, value);
    yield* records.vector('starting duals of the bounds', n, value);
  }

  private checkBacked({ count, line }: Size, what: string): void {
    const { file, seen } = this.records;
    // A line mentions at most two variables.
    if (count <= UNMENTIONED_LIMIT + 2 * seen) return;
    const cause = `${quote(String(count))} ${what} are declared, but the file has only ${seen} lines of data`;
    throw new ReadError(file, line, String(count), cause);
  }

  private *names(hasRows: boolean): Step {
    const { records, draft } = this;
    yield* this.rename(yield* records.size('variable names'), 'variable names', draft.variableNames);
    // With no rows, the count of their names may be left out.
    if (hasRows) yield* records.next('the number of row names', 1);
    else if (!(yield* records.hasNext())) return;
    yield* this.rename(records.asSize('row names'), 'row names', draft.rowNames);
    if (yield* records.hasNext()) records.refuse(0, 'the end of the file');
  }

  private *rename(count: number, what: string, names: string[]): Step {
    const { records } = this;
    const lines = new Map<string, number>();
    yield* records.entries(count, what, 2, () => {
      names[records.index(0, names.length)] = records.text(1);
      lines.set(records.text(1), records.line);
    });
    const taken = new Set<string>();
    for (const name of names) {
      const line = lines.get(name);
      if (line === undefined) continue;
      if (taken.has(name)) throw new ReadError(records.file, line, name, `${quote(name)} is twice among the ${what}`);
      taken.add(name);
    }
  }
}
