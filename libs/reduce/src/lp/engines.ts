import { type Clock, entryCount, type LinearProgram, type Problem } from '@nint/model';
import type { Highs } from 'highs';
import { type Glpk, GlpkLp, loadGlpk } from './glpk-lp';
import { HighsLp } from './highs-lp';
import { loadHighs } from './highs-runtime';

export type LpChoice = 'auto' | 'glpk' | 'highs';

const LARGEST_FOR_GLPK = 500;

/** The LP engines of one thread, and the choice between them. */
export class LpEngines {
  private constructor(
    readonly choice: LpChoice,
    readonly highs: Highs,
    private readonly glpk: Glpk | null,
    readonly clock: Clock,
  ) {}

  /** HiGHS is loaded under every choice, for it also solves the QPs and MILPs. */
  static async load(choice: LpChoice, clock: Clock): Promise<LpEngines> {
    const [highs, glpk] = await Promise.all([loadHighs(), choice === 'highs' ? null : loadGlpk()]);
    return new LpEngines(choice, highs, glpk, clock);
  }

  /** For a program that will be solved many times, where a warm start pays. */
  openRepeated(problem: Problem): LinearProgram {
    return this.open(problem, this.choice === 'glpk');
  }

  openOnce(problem: Problem): LinearProgram {
    return this.open(problem, this.choice === 'glpk' || entryCount(problem) <= LARGEST_FOR_GLPK);
  }

  private open(problem: Problem, preferGlpk: boolean): LinearProgram {
    const { glpk, highs, clock } = this;
    return preferGlpk && glpk ? new GlpkLp(glpk, problem, clock) : new HighsLp(highs, problem, clock);
  }
}
