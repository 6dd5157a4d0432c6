import { readFileSync } from 'node:fs';
import { groupByKey, type IndexedProblem, lineLength, type SparseMatrix } from '@nint/model';
import type { Equilibration } from './equilibrate';

const LANES = 4;
const WORD = 4;
const PAGE = 65_536;
/** Four byte offsets into a vector, and four values. */
const GROUP_WORDS = 8;

const MATRIX_ARRAYS = ['columnEnds', 'columnEntries', 'rowEnds', 'rowEntries'] as const;
const COLUMN_ARRAYS = [
  'x',
  'xAnchor',
  'xStepped',
  'xReflected',
  'cost',
  'lower',
  'upper',
  'target',
  'pull',
  'prices',
] as const;
const ROW_ARRAYS = [
  'y',
  'yAnchor',
  'yStepped',
  'rowLower',
  'rowUpper',
  'dualCap',
  'dualDamping',
  'activities',
] as const;
/** In the order of the kernel's `Slot`. */
const ARRAYS = [...MATRIX_ARRAYS, ...COLUMN_ARRAYS, ...ROW_ARRAYS, 'movement'] as const;

export type PdhgArrays = Record<(typeof ARRAYS)[number], Float32Array>;

interface Kernel {
  iterate(columns: number, rows: number, first: number, count: number, tau: number, sigma: number): void;
  evaluate(columns: number, rows: number): void;
}

/** Lines sorted by length, so that four neighbours need little padding (sliced ELLPACK). */
class Slices {
  /** Each line's place in the kernel's vectors. */
  readonly place: Int32Array;
  readonly padded: number;
  /** The words of all slices up to and with each. */
  private readonly ends: Int32Array;

  constructor(private readonly matrix: SparseMatrix) {
    const lengths = matrix.start.subarray(1).map((_, line) => lineLength(matrix, line));
    const { order } = groupByKey(lengths, 1 + lengths.reduce((most, length) => Math.max(most, length), 0));
    this.place = new Int32Array(lengths.length);
    for (let place = 0; place < order.length; place++) this.place[order[place]] = place;
    this.ends = new Int32Array(Math.ceil(order.length / LANES));
    this.padded = LANES * this.ends.length;
    for (let slice = 0, words = 0; slice < this.ends.length; slice++) {
      this.ends[slice] = words += GROUP_WORDS * lengths[order[Math.min(order.length, LANES * (slice + 1)) - 1]];
    }
  }

  get words(): number {
    return this.ends.at(-1) ?? 0;
  }

  write(ends: Float32Array, entries: Float32Array, scale: Float64Array, other: Slices, otherScale: Float64Array): void {
    const { start, index, value } = this.matrix;
    const offsets = new Int32Array(entries.buffer, entries.byteOffset, entries.length);
    new Int32Array(ends.buffer, ends.byteOffset).set(this.ends.map((words) => WORD * words));
    for (let line = 0; line < this.place.length; line++) {
      const slice = this.place[line] >> 2;
      let at = (slice > 0 ? this.ends[slice - 1] : 0) + (this.place[line] % LANES);
      for (let k = start[line]; k < start[line + 1]; k++, at += GROUP_WORDS) {
        offsets[at] = WORD * other.place[index[k]];
        entries[at + LANES] = scale[line] * value[k] * otherScale[index[k]];
      }
    }
  }
}

let compiled: WebAssembly.Module | undefined;

/** A scaled problem inside the WebAssembly SIMD kernel of `assembly/pdhg-kernel.ts`. */
export class PdhgMemory {
  readonly arrays: PdhgArrays;
  readonly columnPlace: Int32Array;
  readonly rowPlace: Int32Array;
  /** The counted operations of one iteration. */
  readonly iterationCost: number;
  private readonly kernel: Kernel;

  constructor(problem: IndexedProblem, scales: Equilibration) {
    const columns = new Slices(problem.columns);
    const rows = new Slices(problem.rows);
    const lengths = [
      ...[columns.padded, columns.words, rows.padded, rows.words],
      ...COLUMN_ARRAYS.map(() => columns.padded),
      ...ROW_ARRAYS.map(() => rows.padded),
      LANES,
    ];
    let words = LANES * ARRAYS.length;
    const addresses = lengths.map((length) => WORD * ((words += length) - length));
    const memory = new WebAssembly.Memory({ initial: Math.ceil((WORD * words) / PAGE) });
    new Int32Array(memory.buffer).set(addresses);
    const views = ARRAYS.map((name, slot) => [name, new Float32Array(memory.buffer, addresses[slot], lengths[slot])]);
    const arrays = (this.arrays = Object.fromEntries(views) as PdhgArrays);
    columns.write(arrays.columnEnds, arrays.columnEntries, scales.column, rows, scales.row);
    rows.write(arrays.rowEnds, arrays.rowEntries, scales.row, columns, scales.column);
    this.columnPlace = columns.place;
    this.rowPlace = rows.place;
    this.iterationCost = 50 + (columns.words + rows.words) / 8 + (columns.padded + rows.padded) / 2;
    compiled ??= new WebAssembly.Module(readFileSync(require.resolve('#pdhg-kernel')));
    this.kernel = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernel;
  }

  /** Leaves the last iteration's ‖x⁺ − x‖² and ‖y⁺ − y‖² in `movement`. */
  iterate(first: number, count: number, tau: number, sigma: number): void {
    this.kernel.iterate(this.arrays.x.length, this.arrays.y.length, first, count, tau, sigma);
  }

  /** Fills `activities` with Ax⁺ and `prices` with Aᵀy⁺. */
  evaluate(): void {
    this.kernel.evaluate(this.arrays.x.length, this.arrays.y.length);
  }
}
