import { readFileSync } from 'node:fs';
import type { KernelMemory } from './kernel-memory';

/** Heavy-ball descent of all replicas, with walls at ±1. */
export interface Kernel {
  advance(steps: number, momentum: number, multiplierRate: number): void;
  /** Notes each replica's nearest corner, after the positions were set. */
  snap(): void;
  /** For binaries without rows: steps without friction, with the gradient taken at the nearest corner. */
  bifurcate(steps: number): void;
}

let compiled: WebAssembly.Module | undefined;

/** The WebAssembly SIMD kernel, from `assembly/kernel.ts`. */
export function vectorKernel({ memory }: KernelMemory): Kernel {
  compiled ??= new WebAssembly.Module(readFileSync(require.resolve('#kernel')));
  const kernel = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernel & {
    open(): void;
  };
  kernel.open();
  return kernel;
}
