import { entryCount, type LinearProgram, type Problem } from '@nint/model';
import type { Clock } from '@nint/numerics';
import type { Highs } from 'highs';
import { type Glpk, GlpkLp, loadGlpk } from './glpk-lp';
import { HighsLp, type SharedBases } from './highs-lp';
import { loadHighs } from './highs-runtime';
import { isInSafeRange } from './safe-range';

export type LpChoice = 'auto' | 'glpk' | 'highs';

/** Up to this many entries glpk.js is the faster at one cold solve; `bench/lp-engines.ts` measures it. */
const LARGEST_FOR_GLPK = 500;

/** The LP engines of one thread, and the choice between them. */
export class LpEngines {
  private glpk: Glpk | null = null;
  private loadedHighs: Highs | null = null;
  private readonly bases: SharedBases = new WeakMap();

  /** Nothing is loaded yet. */
  constructor(
    readonly choice: LpChoice,
    readonly clock: Clock,
  ) {}

  static load(choice: LpChoice, clock: Clock): Promise<LpEngines> {
    return new LpEngines(choice, clock).withHighs();
  }

  /** glpk.js alone where the choice allows it, which loads in a fraction of the time, and serves until `withHighs`. */
  async withLightest(): Promise<this> {
    if (this.choice === 'highs') this.loadedHighs ??= await loadHighs();
    else this.glpk ??= await loadGlpk();
    return this;
  }

  /** HiGHS is needed under every choice, for it also solves the QPs and MILPs. */
  async withHighs(): Promise<this> {
    await this.withLightest();
    this.loadedHighs ??= await loadHighs();
    return this;
  }

  get hasHighs(): boolean {
    return this.loadedHighs !== null;
  }

  get highs(): Highs {
    if (!this.loadedHighs) throw new Error('HiGHS is not loaded yet');
    return this.loadedHighs;
  }

  /** For a program that will be solved many times, where a warm start pays. */
  openRepeated(problem: Problem): LinearProgram {
    return this.open(problem, this.choice === 'glpk');
  }

  openOnce(problem: Problem): LinearProgram {
    return this.open(problem, this.choice === 'glpk' || entryCount(problem) <= LARGEST_FOR_GLPK);
  }

  private open(problem: Problem, preferGlpk: boolean): LinearProgram {
    const { glpk, clock } = this;
    // Outside the safe range glpk.js can cycle without ever looking at the clock.
    return glpk && ((preferGlpk && isInSafeRange(problem)) || !this.hasHighs)
      ? new GlpkLp(glpk, problem, clock)
      : new HighsLp(this.highs, problem, clock, this.bases);
  }
}
