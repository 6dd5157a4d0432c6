import { readFileSync } from 'node:fs';

/** The kernel works on this many doubles at a time. */
const BLOCK = 8;
const DOUBLE = 8;
const PAGE = 65_536;

type Eliminate = (...words: number[]) => number;

/** A tableau's arrays inside the kernel's memory. */
export interface TableauArrays {
  /** The doubles from one row to the next. */
  readonly stride: number;
  readonly entries: Float64Array;
  readonly norms: Float64Array;
  /** Pivots on the first `width` columns. Returns the blocks that it changed. */
  eliminate(width: number, row: number, column: number): number;
}

let compiled: WebAssembly.Module | undefined;

/** The WebAssembly SIMD kernel of `assembly/tableau-kernel.ts`. It holds one tableau after another. */
export class TableauMemory {
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private readonly eliminate: Eliminate;

  constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(require.resolve('#tableau-kernel')));
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory: this.memory } });
    this.eliminate = exports.eliminate as Eliminate;
  }

  /** Room for a new tableau. The last one's arrays are no longer valid. */
  take(rows: number, columns: number): TableauArrays {
    const { memory, eliminate } = this;
    const stride = BLOCK * Math.ceil(columns / BLOCK);
    const norms = DOUBLE * rows * stride;
    const blocks = norms + DOUBLE * rows;
    const missing = blocks + stride + DOUBLE - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
    return {
      stride,
      entries: new Float64Array(memory.buffer, 0, rows * stride),
      norms: new Float64Array(memory.buffer, norms, rows),
      eliminate: (width, row, column) => eliminate(0, norms, blocks, rows, stride, width, row, column),
    };
  }
}
