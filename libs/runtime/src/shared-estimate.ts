import type { EstimateExchange, RootEstimate } from '@nint/numerics';

const [CLAIM, LOCK, VERSION] = [0, 1, 2];
const FLAG_BYTES = 16;

/** The estimate of the root relaxation, in memory that the threads of a solve share. Nobody waits for its lock. */
export class SharedEstimate implements EstimateExchange {
  private readonly flags: Int32Array;
  /** The primal weight, the point, the reduced costs and the duals. */
  private readonly numbers: Float64Array;
  private version = 0;
  private copy: RootEstimate | null = null;

  static byteLength(variableCount: number, rowCount: number): number {
    return FLAG_BYTES + 8 * (1 + 2 * variableCount + rowCount);
  }

  constructor(
    buffer: SharedArrayBuffer,
    offset: number,
    private readonly variableCount: number,
    rowCount: number,
  ) {
    this.flags = new Int32Array(buffer, offset, FLAG_BYTES / 4);
    this.numbers = new Float64Array(buffer, offset + FLAG_BYTES, 1 + 2 * variableCount + rowCount);
  }

  claim(): boolean {
    return Atomics.exchange(this.flags, CLAIM, 1) === 0;
  }

  read(): RootEstimate | null {
    const { flags, numbers, variableCount: n } = this;
    if (Atomics.load(flags, VERSION) === this.version || !this.tryLock()) return this.copy;
    const [x, reducedCosts] = [numbers.slice(1, 1 + n), numbers.slice(1 + n, 1 + 2 * n)];
    this.copy = { x, reducedCosts, duals: numbers.slice(1 + 2 * n), primalWeight: numbers[0] };
    this.version = flags[VERSION];
    Atomics.store(flags, LOCK, 0);
    return this.copy;
  }

  write({ x, reducedCosts, duals, primalWeight }: RootEstimate): void {
    const { flags, numbers, variableCount: n } = this;
    if (!this.tryLock()) return;
    numbers[0] = primalWeight;
    numbers.set(x, 1);
    numbers.set(reducedCosts, 1 + n);
    numbers.set(duals, 1 + 2 * n);
    Atomics.add(flags, VERSION, 1);
    Atomics.store(flags, LOCK, 0);
  }

  private tryLock(): boolean {
    return Atomics.compareExchange(this.flags, LOCK, 0, 1) === 0;
  }
}
