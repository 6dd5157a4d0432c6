import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const MILLISECONDS = 500;
const MULTIPLY_ADDS_PER_ROUND = 40;
const ROUNDS = 1e5;
const PAGE = 65_536;

interface Probes {
  multiplyAdd(rounds: number, factor: number): number;
  read(rounds: number, bytes: number): number;
}

/** Calls a second. The first pass lets the code be optimised. */
export function rateOf(call: () => unknown): number {
  const pass = (): number => {
    const began = performance.now();
    let calls = 0;
    for (; performance.now() - began < MILLISECONDS; calls++) call();
    return (1000 * calls) / (performance.now() - began);
  };
  return Math.max(pass(), pass());
}

/** What one core of this machine can do from WebAssembly. */
export class Machine {
  readonly multiplyAddRate: number;
  private readonly module: WebAssembly.Module;

  constructor() {
    const flags = '-O3 --noAssert --runtime stub --enable simd --importMemory'.split(' ');
    const built = 'dist/bench-probes.wasm';
    const compiler = 'node_modules/assemblyscript/bin/asc.js';
    execFileSync(process.execPath, [compiler, 'bench/kernel/assembly/probes.ts', '--outFile', built, ...flags]);
    this.module = new WebAssembly.Module(readFileSync(built));
    const probes = this.probesOn(PAGE);
    this.multiplyAddRate = MULTIPLY_ADDS_PER_ROUND * ROUNDS * rateOf(() => probes.multiplyAdd(ROUNDS, 0.5));
  }

  /** Bytes read a second, from a working set of this size. */
  readRate(bytes: number): number {
    const probes = this.probesOn(bytes);
    return bytes * rateOf(() => probes.read(1, bytes));
  }

  private probesOn(bytes: number): Probes {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) });
    // Pages that were never written would all be one page of zeros.
    new Uint8Array(memory.buffer).fill(1);
    return new WebAssembly.Instance(this.module, { env: { memory } }).exports as unknown as Probes;
  }
}
