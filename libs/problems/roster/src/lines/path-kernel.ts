import { readFileSync } from 'node:fs';
import { kept } from '@nint/numerics';
import type { Step } from './line-graph';

export const FLOAT_BYTES = 4;
const PAGE_BYTES = 65_536;
const ARC_WORDS = 3;

/** The arcs of one choice in the kernel's memory: first those whose source follows a day off, and then the others. */
export interface Arcs {
  readonly addresses: readonly [rested: number, worked: number];
  readonly counts: readonly [rested: number, worked: number];
}

type Routine = (...words: number[]) => void;

let compiled: WebAssembly.Module | undefined;

/** The WebAssembly SIMD kernel of `assembly/path-kernel.ts`. Its memory holds all arcs, and after them one table. */
export class PathKernel {
  readonly relax: Routine;
  readonly clear: Routine;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private readonly arcs = new Map<Step, (Arcs | undefined)[]>();
  private arcsEnd = 0;
  private floats = new Float32Array(this.memory.buffer);

  constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(require.resolve('#path-kernel')));
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory: this.memory } });
    [this.relax, this.clear] = [exports.relax as Routine, exports.clear as Routine];
  }

  arcsOf(step: Step, choice: number): Arcs {
    return (kept(this.arcs, step, Array<Arcs | undefined>)[choice] ??= this.write(step, choice));
  }

  /** Room for some floats after the arcs, valid until the next call on this kernel. */
  room(length: number): Float32Array {
    const missing = this.arcsEnd + FLOAT_BYTES * length - this.floats.byteLength;
    if (missing > 0) {
      this.memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.floats = new Float32Array(this.memory.buffer);
    }
    return this.floats.subarray(this.arcsEnd / FLOAT_BYTES, this.arcsEnd / FLOAT_BYTES + length);
  }

  private write(step: Step, choice: number): Arcs {
    const choices = step.classOf.length;
    const floats = this.room(ARC_WORDS * step.sourceCount);
    const words = new Int32Array(floats.buffer, floats.byteOffset);
    const start = this.arcsEnd;
    let at = 0;
    const [rested, worked] = [0, 1].map((flag) => {
      for (let source = 0; source < step.sourceCount; source++) {
        const move = source * choices + choice;
        if (step.worked[source] !== flag || step.target[move] < 0) continue;
        words[at++] = source;
        words[at++] = step.target[move];
        floats[at++] = step.cost[move];
      }
      return at;
    });
    this.arcsEnd += FLOAT_BYTES * at;
    return {
      addresses: [start, start + FLOAT_BYTES * rested],
      counts: [rested / ARC_WORDS, (worked - rested) / ARC_WORDS],
    };
  }
}
