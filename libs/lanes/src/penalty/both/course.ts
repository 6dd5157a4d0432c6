import type { Candidate } from '@nint/numerics';

/** How one run of the `both` engine sets its weights and moves its replicas. */
export interface Course {
  /** The weights of the rows and of the integrality conditions, in units of the objective's scale. */
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** Begins a run of this many stages. */
  begin(stages: number): void;
  advance(steps: number): void;
  raise(): void;
  candidates(last: boolean): Candidate[];
}
