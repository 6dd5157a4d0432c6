// AMPL's .nl format, text and binary: D. M. Gay, "Writing .nl Files" (2005).
import { checkLimit, type Formula, FormulaSplitter, type Model, OBJECTIVE, Op } from '@nint/model';
import { MAX_EXPANDED_PAIRS } from '../expression/expression-reader';
import { type FormatReader, nameFromFile } from '../format';
import { asBound, isCoefficient, isUnreachable, unreachableBound } from '../magnitudes';
import { ModelDraft } from '../model-draft';
import { cutShort, quote } from '../read-error';
import { type NlHeader, readHeader } from './header';
import { readCoefficient, readFormula } from './read-formula';
import { BinaryScanner, indexBelow, type Scanner, TextScanner } from './scanner';

/** A suffix's kind holds what it is about in its two lowest bits, and then whether its values are real. */
const SUFFIX_SUBJECT = 3;
const SUFFIX_IS_REAL = 4;
/** A node of an expression takes about as much memory as this many nonzeros. */
const NONZEROS_PER_NODE = 4;

/** The segments of a file, which may come in any order. */
class Segments {
  private readonly draft: ModelDraft;
  private readonly splitter: FormulaSplitter;
  private readonly defined = new Map<number, Formula>();
  /** A row's constant waits for its sides. */
  private readonly constants = new Map<number, number>();
  private readonly suffixes = new Map<string, Map<number, number>>();
  private readonly seen = new Set<string>();
  private readonly entries = { J: 0, G: 0 };
  private start: Float64Array | undefined;
  private copiedNodes = 0;

  constructor(
    private readonly file: string,
    private readonly header: NlHeader,
    private readonly scanner: Scanner,
  ) {
    const draft = (this.draft = new ModelDraft(nameFromFile(file), () => file));
    this.splitter = new FormulaSplitter(draft.builder, MAX_EXPANDED_PAIRS);
    for (let j = 0; j < header.variables; j++) draft.addVariable(`x${j + 1}`, -Infinity);
    for (let i = 0; i < header.rows; i++) draft.addRow(undefined);
    for (const [from, to] of header.integers) draft.builder.integer.fill(true, from, to);
    if (header.objectives > 1) draft.warnings.add(`Only the first of the ${header.objectives} objectives is used`);
  }

  read(): Model {
    const { draft, header, scanner } = this;
    for (let key = scanner.key(); key !== ''; key = scanner.key()) this.readSegment(key);
    this.checkComplete();
    for (const [row, constant] of this.constants) draft.builder.addWrittenConstant(row, constant);
    for (let j = header.binaries[0]; j < header.binaries[1]; j++) draft.makeBinary(j);
    this.addSets();
    return { ...draft.finish(), ...(this.start && { start: this.start }) };
  }

  private readSegment(key: string): void {
    const { draft, header, scanner } = this;
    const { builder } = draft;
    switch (key) {
      case 'C':
        return this.addFormula(this.ownerOf(key), this.formula());
      case 'O': {
        const isFirst = this.ownerOf(key) === 0;
        const sense = scanner.integer('the sense of an objective') === 0 ? 'min' : 'max';
        const formula = this.formula();
        if (isFirst) draft.sense = sense;
        return isFirst ? this.addFormula(OBJECTIVE, formula) : undefined;
      }
      case 'J':
      case 'G': {
        const owner = this.ownerOf(key);
        return this.readPairs(header.variables, (j, coefficient) => {
          this.entries[key]++;
          if (key === 'J' || owner === 0) builder.addLinear(key === 'J' ? owner : OBJECTIVE, j, coefficient);
        });
      }
      case 'V':
        return this.readDefinedVariable();
      case 'r':
        return this.readSides(key, draft.rowNames, builder.rowLower, builder.rowUpper);
      case 'b':
        return this.readSides(key, draft.variableNames, builder.lower, builder.upper);
      case 'x':
        return this.readPairs(header.variables, (j, value) => {
          (this.start ??= new Float64Array(header.variables).fill(NaN))[j] = value;
        });
      case 'd':
        return this.readPairs(header.rows, () => undefined);
      case 'k':
        for (let left = scanner.integer('a count'); left > 0; left--) scanner.integer('a count of entries');
        return;
      case 'S':
        return this.readSuffix();
      case 'F': {
        for (let k = 0; k < 3; k++) scanner.integer('a number');
        const name = scanner.name('the name of a function');
        throw scanner.fault(name, `the imported function ${quote(name)} is not supported`);
      }
      case 'L':
        throw scanner.fault(key, 'logical constraints are not supported');
      default:
        throw scanner.fault(key, `expected the letter of a segment, but found ${quote(key)}`);
    }
  }

  private ownerOf(key: 'C' | 'O' | 'J' | 'G'): number {
    const { header, scanner } = this;
    const isRow = key === 'C' || key === 'J';
    const owner = indexBelow(
      scanner,
      isRow ? header.rows : header.objectives,
      `the number of ${isRow ? 'a row' : 'an objective'}`,
    );
    this.note(key + owner);
    return owner;
  }

  private note(segment: string): void {
    if (this.seen.has(segment)) throw this.scanner.fault(segment, `the segment ${quote(segment)} stands twice`);
    this.seen.add(segment);
  }

  private formula(): Formula {
    return readFormula(this.scanner, (formula) => this.pushVariable(formula, this.scanner.integer('a variable')));
  }

  /** A defined variable is written out wherever it stands, so that it needs no value of its own. */
  private pushVariable(formula: Formula, j: number): void {
    if (j >= 0 && j < this.header.variables) return void formula.pushVariable(j);
    const definition = this.defined.get(j);
    if (!definition) throw this.scanner.fault(`v${j}`, `the variable v${j} is not defined before it is used`);
    this.copiedNodes += definition.op.length;
    checkLimit(
      'nonzeros',
      NONZEROS_PER_NODE * this.copiedNodes,
      `${this.file}, with its defined variables written out`,
    );
    formula.pushCopy(definition, definition.root);
  }

  private readDefinedVariable(): void {
    const { header, scanner } = this;
    const all = header.variables + header.definedVariables;
    const [number, count] = [indexBelow(scanner, all, 'the number of a defined variable'), scanner.integer('a count')];
    scanner.integer('the place of a defined variable');
    const linear: [number, number][] = [];
    this.readPairs(all, (j, coefficient) => linear.push([j, coefficient]), count);
    const formula = this.formula();
    for (const [j, coefficient] of linear.filter(([, value]) => value !== 0)) {
      this.pushVariable(formula.pushConstant(coefficient), j);
      formula.apply(Op.Multiply).apply(Op.Add);
    }
    this.defined.set(number, formula);
  }

  private addFormula(row: number, formula: Formula): void {
    const constant = this.splitter.add(row, formula);
    if (!isCoefficient(constant) || !isCoefficient(this.splitter.largestCoefficient)) {
      throw this.scanner.fault('', 'multiplied out, this expression has a coefficient that is too large');
    }
    if (constant !== 0) this.constants.set(row, constant);
  }

  private readPairs(limit: number, take: (index: number, value: number) => void, count?: number): void {
    const { scanner } = this;
    for (let left = count ?? scanner.integer('a count'); left > 0; left--) {
      take(indexBelow(scanner, limit, 'an index here'), readCoefficient(scanner, 'this segment'));
    }
  }

  private readSides(segment: string, names: string[], lower: number[], upper: number[]): void {
    const { scanner } = this;
    this.note(segment);
    names.forEach((name, k) => {
      const kind = scanner.key();
      if (kind === '') throw scanner.fault('', cutShort(`the bounds of ${quote(name)}`));
      if (kind === '5') throw scanner.fault(kind, `complementarity constraints (${quote(name)}) are not supported`);
      if (!'01234'.includes(kind))
        throw scanner.fault(kind, `expected a kind of bound from 0 to 4, but found ${quote(kind)}`);
      if ('024'.includes(kind)) lower[k] = asBound(scanner.real('a bound'));
      if ('01'.includes(kind)) upper[k] = asBound(scanner.real('a bound'));
      if (kind === '4') upper[k] = lower[k];
      if (isUnreachable(lower[k], upper[k])) throw scanner.fault(name, unreachableBound(name));
    });
  }

  private readSuffix(): void {
    const { scanner, header } = this;
    const [kind, count] = [scanner.integer('the kind of a suffix'), scanner.integer('a count')];
    const name = scanner.name('the name of a suffix');
    const subjects = [header.variables, header.rows, header.objectives, 1][kind & SUFFIX_SUBJECT];
    const values = new Map<number, number>();
    for (let left = count; left > 0; left--) {
      const index = indexBelow(scanner, subjects, 'an index here');
      values.set(index, kind & SUFFIX_IS_REAL ? scanner.real('a number') : scanner.integer('a whole number'));
    }
    if ((kind & SUFFIX_SUBJECT) === 0) this.suffixes.set(name, values);
  }

  /** `sosno` numbers the sets, those of type 2 with a minus, and `ref` orders their members. */
  private addSets(): void {
    const { draft, suffixes, scanner } = this;
    const sets = new Map<number, number[]>();
    for (const [j, set] of suffixes.get('sosno') ?? []) {
      if (set !== 0 && !sets.get(set)?.push(j)) sets.set(set, [j]);
    }
    const weights = suffixes.get('ref');
    for (const [set, members] of sets) {
      draft.logic.openSet(undefined, set > 0 ? 1 : 2);
      // A suffix leaves its zeros out.
      for (const j of members)
        draft.logic.addMember(j, weights && (weights.get(j) ?? 0), (cause) => scanner.fault('ref', cause));
    }
  }

  private checkComplete(): void {
    const { header, seen, entries } = this;
    const missing = [
      header.rows > 0 && !seen.has('r') && 'the bounds of the rows',
      header.variables > 0 && !seen.has('b') && 'the bounds of the variables',
      header.objectives > 0 && !seen.has('O0') && 'the objective',
      entries.J < header.rowEntries && `the last of the ${header.rowEntries} entries of its rows`,
      entries.G < header.objectiveEntries && `the last of the ${header.objectiveEntries} entries of its objectives`,
    ].find(Boolean);
    if (missing) throw this.scanner.fault('', cutShort(missing));
  }
}

/** The header of a file, from its first bytes. */
export function nlHeaderOf(file: string, head: Buffer): NlHeader {
  return readHeader(new TextScanner(file, head));
}

export class NlReader implements FormatReader {
  private readonly blocks: Buffer[] = [];

  constructor(private readonly file: string) {}

  feed(block: Buffer): void {
    this.blocks.push(block);
  }

  finish(): Model {
    const { file } = this;
    const bytes = Buffer.concat(this.blocks.splice(0));
    const text = new TextScanner(file, bytes);
    const header = readHeader(text);
    checkLimit('variables', header.variables, file);
    checkLimit('rows', header.rows, file);
    // Each variable and row takes at least a byte, so a false header cannot make a small file costly.
    if (header.variables + header.rows > bytes.length)
      throw text.fault('', cutShort('the bounds that its header promises'));
    const body = header.isBinary ? new BinaryScanner(file, bytes, text.at + 1, header.isLittleEndian) : text;
    return new Segments(file, header, body).read();
  }
}
