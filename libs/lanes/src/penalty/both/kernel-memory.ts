import type { IndexedProblem } from '@nint/model';

export const REPLICAS = 16;
const WORD = 4;
const PAGE = 65536;
const HEADER_WORDS = 32;
/** A table of the eight values of ±1 that each byte of signs stands for. */
const CORNER_WORDS = 256 * 8;

/**
 * The words of a variable's record. Its slope is linear + curvature·u + what it gathers, and for a general integer
 * also tilt·(1 − 2·fraction). `halfRange` is 0 for a continuous variable.
 */
export const VARIABLE = { linear: 0, curvature: 1, step: 2, tilt: 3, halfRange: 4, words: 8 } as const;
/** `cap` is the greatest slope of a row's penalty: y for an absolute one, and infinite for a square. */
export const ROW = { lower: 0, upper: 1, weight: 2, cap: 3, words: 4 } as const;

/** Lines of terms, each the byte addresses of its one or two factors and then a coefficient. */
export interface Terms {
  readonly start: number;
  readonly terms: number;
}

type AddTerm = (coefficient: number, first: number, second?: number) => void;

/** The state of 16 replicas, interleaved, and the problem that they descend. Places are counted in 32-bit words. */
export class KernelMemory {
  readonly memory: WebAssembly.Memory;
  readonly floats: Float32Array;
  readonly words: Uint32Array;
  readonly position: number;
  readonly velocity: number;
  /** The slope of each row's penalty. */
  readonly force: number;
  readonly multiplier: number;
  readonly variables: number;
  readonly rows: number;
  readonly slopeEntries: Terms;
  readonly slopeProducts: Terms;
  readonly rowEntries: Terms;
  readonly rowProducts: Terms;
  private used = HEADER_WORDS;

  constructor(readonly problem: IndexedProblem) {
    const { variableCount, rowCount, couplings, columns, rows, rowProducts, productIncidence } = problem;
    const entries = couplings.value.length + 2 * rows.value.length;
    const products = productIncidence.value.length + rowProducts.value.length;
    const size =
      2 * HEADER_WORDS + CORNER_WORDS + 3 * REPLICAS * (variableCount + rowCount) + 2 * entries + 3 * products;
    this.memory = new WebAssembly.Memory({ initial: Math.ceil((WORD * size) / PAGE) });
    this.floats = new Float32Array(this.memory.buffer);
    this.words = new Uint32Array(this.memory.buffer);
    const corners = this.take(CORNER_WORDS);
    this.position = this.take(REPLICAS * variableCount);
    this.velocity = this.take(REPLICAS * variableCount);
    this.force = this.take(REPLICAS * rowCount);
    this.multiplier = this.take(REPLICAS * rowCount);
    this.variables = this.take(VARIABLE.words * variableCount);
    this.rows = this.take(ROW.words * rowCount);

    const positionOf = (j: number): number => this.position + REPLICAS * j;
    const forceOf = (i: number): number => this.force + REPLICAS * i;
    const each = ({ start }: { start: Int32Array }, line: number, visit: (k: number) => void): void => {
      for (let k = start[line]; k < start[line + 1]; k++) visit(k);
    };
    this.slopeEntries = this.writeTerms(variableCount, (j, add) => {
      each(couplings, j, (k) => add(couplings.value[k], positionOf(couplings.index[k])));
      each(columns, j, (k) => add(columns.value[k], forceOf(columns.index[k])));
    });
    this.slopeProducts = this.writeTerms(variableCount, (j, add) => {
      const { index, row, value } = productIncidence;
      each(productIncidence, j, (k) => add((index[k] === j ? 2 : 1) * value[k], positionOf(index[k]), forceOf(row[k])));
    });
    this.rowEntries = this.writeTerms(rowCount, (i, add) =>
      each(rows, i, (k) => add(rows.value[k], positionOf(rows.index[k]))),
    );
    this.rowProducts = this.writeTerms(rowCount, (i, add) => {
      const { first, second, value } = rowProducts;
      each(rowProducts, i, (k) => add(value[k], positionOf(first[k]), positionOf(second[k])));
    });

    for (let i = 0; i < rowCount; i++)
      this.floats.set([problem.rowLower[i], problem.rowUpper[i], 0, Infinity], this.rows + ROW.words * i);
    // For bifurcation: the signs of all replicas, in half a word for each variable.
    const signs = this.take(Math.ceil(variableCount / 2));
    const lists = [this.slopeEntries, this.slopeProducts, this.rowEntries, this.rowProducts];
    const places = [this.position, this.velocity, this.force, this.multiplier, this.variables, this.rows];
    places.push(...lists.flatMap(({ start, terms }) => [start, terms]), signs, corners);
    this.words.set([variableCount, rowCount, ...places.map((place) => WORD * place)]);
  }

  private take(count: number): number {
    return (this.used += count) - count;
  }

  private writeTerms(lines: number, list: (line: number, add: AddTerm) => void): Terms {
    const start = this.take(lines + 1);
    const terms = this.used;
    let count = 0;
    const add: AddTerm = (coefficient, first, second) => {
      this.words[this.used++] = WORD * first;
      if (second !== undefined) this.words[this.used++] = WORD * second;
      this.floats[this.used++] = coefficient;
      count++;
    };
    for (let line = 0; line < lines; line++) {
      list(line, add);
      this.words[start + line + 1] = count;
    }
    return { start, terms };
  }
}
