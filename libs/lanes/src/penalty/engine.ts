import type { Candidate } from '@nint/numerics';
import type { ModelContext, StagePoint } from '../model-lane';

/** An engine searches and does not round, so the rounding stage can use one for repair. */
export type SearchContext = Omit<
  ModelContext,
  'rounder' | 'measure' | 'original' | 'isReductionProved' | 'warnOfRange'
>;

/** `busy`: the stage needs another call. `failed`: the relaxation has no point, so the search cannot go on. */
export type Progress = 'done' | 'busy' | 'failed';

/** A minimiser of one relaxation. */
export interface Engine {
  /** Begins a run: a new starting point, and low weights. */
  restart(): void;
  /** Minimises from the last point for a few milliseconds. */
  minimise(): Progress;
  raisePenalties(): void;
  /** Whether higher weights would change nothing more. */
  isSettled(): boolean;
  lastPoint(): StagePoint;
  /** The points worth rounding since the last call. They stay valid until the engine goes on. */
  candidates(): Candidate[];
  /** Frees what the garbage collector cannot. */
  dispose?(): void;
}

export type { StagePoint };
