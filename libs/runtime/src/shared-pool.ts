import type { EstimateExchange, Incumbent, Ranges, RelaxedPoint, SearchPool } from '@nint/numerics';

const POOL_PARAMETERS = {
  solutions: 6,
  /** Two solutions are alike if they differ in at most this share of the variables that are not zero in either. */
  likeness: 0.05,
} as const;

const [LOWER, UPPER, RELAXED_X, REDUCED_COSTS, FIRST_SOLUTION] = [0, 1, 2, 3, 4];
const VECTORS = FIRST_SOLUTION + POOL_PARAMETERS.solutions;
/** The flags are the version of each vector, which is 0 until it is written, and then the lock. */
const LOCK = VECTORS;
const FLAG_BYTES = 8 * Math.ceil((VECTORS + 1) / 2);

function areAlike(a: Float64Array, b: Float64Array): boolean {
  let [different, used] = [0, 0];
  for (let j = 0; j < a.length; j++) {
    if (a[j] !== 0 || b[j] !== 0) used++;
    if (Math.abs(a[j] - b[j]) > 0.5) different++;
  }
  return different <= POOL_PARAMETERS.likeness * used;
}

/**
 * The pool of a solve, in memory that its threads share. All that it holds is advice, so a thread that finds it locked
 * goes on with what it last saw.
 */
export class SharedPool implements SearchPool {
  private readonly flags: Int32Array;
  /** Each is a number, which for a solution is its objective, and then a value for each variable. */
  private readonly vectors: Float64Array[];
  private readonly versions = new Int32Array(VECTORS);
  private readonly copies: (Incumbent | null)[] = new Array<Incumbent | null>(VECTORS).fill(null);
  private knownBounds: Ranges | null = null;

  static byteLength(variableCount: number): number {
    return FLAG_BYTES + 8 * VECTORS * (variableCount + 1);
  }

  constructor(
    buffer: SharedArrayBuffer,
    offset: number,
    variableCount: number,
    readonly rootEstimate?: EstimateExchange,
  ) {
    const width = variableCount + 1;
    this.flags = new Int32Array(buffer, offset, VECTORS + 1);
    this.vectors = Array.from(
      { length: VECTORS },
      (_, k) => new Float64Array(buffer, offset + FLAG_BYTES + 8 * k * width, width),
    );
  }

  solutions(): readonly Incumbent[] {
    this.refresh(FIRST_SOLUTION, VECTORS);
    const held = this.copies.slice(FIRST_SOLUTION).filter((solution) => solution !== null);
    return held.sort((a, b) => a.objective - b.objective);
  }

  /** A newcomer competes with the first solution that is like it, and otherwise with the worst. */
  add({ x, objective }: Incumbent): void {
    this.ifUnlocked(() => {
      const { flags, vectors } = this;
      const objectiveAt = (k: number): number => (flags[k] > 0 ? vectors[k][0] : Infinity);
      const places = Array.from({ length: POOL_PARAMETERS.solutions }, (_, k) => FIRST_SOLUTION + k);
      const worst = places.reduce((a, b) => (objectiveAt(b) > objectiveAt(a) ? b : a));
      if (objective >= objectiveAt(worst)) return;
      const rival = places.find((k) => flags[k] > 0 && areAlike(x, vectors[k].subarray(1))) ?? worst;
      if (objective < objectiveAt(rival)) this.write(rival, x, objective);
    });
  }

  bounds(): Ranges | null {
    this.refresh(LOWER, UPPER + 1);
    const [lower, upper] = [this.copies[LOWER]?.x, this.copies[UPPER]?.x];
    if (lower && upper && lower !== this.knownBounds?.lower) this.knownBounds = { lower, upper };
    return this.knownBounds;
  }

  narrow({ lower, upper }: Ranges): void {
    this.ifUnlocked(() => {
      const [oldLower, oldUpper] = [this.vectors[LOWER].subarray(1), this.vectors[UPPER].subarray(1)];
      const isFirst = this.flags[LOWER] === 0;
      if (!isFirst && lower.every((bound, j) => bound <= oldLower[j] && upper[j] >= oldUpper[j])) return;
      this.write(LOWER, isFirst ? lower : lower.map((bound, j) => Math.max(bound, oldLower[j])));
      this.write(UPPER, isFirst ? upper : upper.map((bound, j) => Math.min(bound, oldUpper[j])));
    });
  }

  relaxedPoint(): RelaxedPoint | null {
    this.refresh(RELAXED_X, REDUCED_COSTS + 1);
    const [x, reducedCosts] = [this.copies[RELAXED_X]?.x, this.copies[REDUCED_COSTS]?.x];
    return x && reducedCosts ? { x, reducedCosts } : null;
  }

  shareRelaxedPoint({ x, reducedCosts }: RelaxedPoint): void {
    this.ifUnlocked(() => {
      this.write(RELAXED_X, x);
      this.write(REDUCED_COSTS, reducedCosts);
    });
  }

  private write(k: number, values: Float64Array, head = 0): void {
    this.vectors[k][0] = head;
    this.vectors[k].set(values, 1);
    Atomics.add(this.flags, k, 1);
  }

  private refresh(from: number, to: number): void {
    const { flags, versions, vectors } = this;
    if (versions.subarray(from, to).every((version, k) => version === Atomics.load(flags, from + k))) return;
    this.ifUnlocked(() => {
      for (let k = from; k < to; k++) {
        if (versions[k] !== flags[k]) this.copies[k] = { objective: vectors[k][0], x: vectors[k].slice(1) };
        versions[k] = flags[k];
      }
    });
  }

  private ifUnlocked(action: () => void): void {
    if (Atomics.compareExchange(this.flags, LOCK, 0, 1) !== 0) return;
    try {
      action();
    } finally {
      Atomics.store(this.flags, LOCK, 0);
    }
  }
}
