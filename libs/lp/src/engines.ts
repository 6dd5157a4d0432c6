import { entryCount, type LinearProgram, type Problem } from '@nint/model';
import type { Clock } from '@nint/numerics';
import type { Highs } from 'highs';
import { type Glpk, GlpkLp, loadGlpk } from './glpk-lp';
import { HighsLp, type SharedBases } from './highs-lp';
import { loadHighs } from './highs-runtime';
import { isInSafeRange } from './safe-range';
import { findNativeHighs, loadNativeHighs, type NativeHighs } from './native/native-highs';
import type { SimplexEngine } from './simplex-engine';

export type LpChoice = 'auto' | 'glpk' | 'highs';

/** Up to this many entries glpk.js is the faster at one cold solve; `bench/lp-engines.ts` measures it. */
const LARGEST_FOR_GLPK = 500;

export interface EngineListener {
  /** Hears the version of a native HiGHS, as its first LP is opened. */
  onNative(version: string): void;
  warn(message: string): void;
}

/** The LP engines of one thread, and the choice between them. */
export class LpEngines {
  private glpk: Glpk | null = null;
  private loadedHighs: Highs | null = null;
  /** Undefined until it is first asked for. */
  private native: NativeHighs | null | undefined;
  private readonly bases: SharedBases = new WeakMap();

  /** Nothing is loaded yet. A native HiGHS is used only with a listener, so that the result can name it. */
  constructor(
    readonly choice: LpChoice,
    readonly clock: Clock,
    private readonly listener?: EngineListener,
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

  /** The HiGHS for LPs: a native one if there is one. Counted work keeps to WebAssembly, to repeat on any machine. */
  get simplex(): SimplexEngine {
    if (this.native === undefined) this.native = this.clock.counted || !this.listener ? null : this.loadNative();
    return this.native ?? this.highs;
  }

  /** For a program that will be solved many times, where a warm start pays. */
  openRepeated(problem: Problem): LinearProgram {
    return this.open(problem, this.choice === 'glpk');
  }

  openOnce(problem: Problem): LinearProgram {
    return this.open(problem, this.choice === 'glpk' || entryCount(problem) <= LARGEST_FOR_GLPK);
  }

  private loadNative(): NativeHighs | null {
    const path = findNativeHighs();
    try {
      const native = path === null ? null : loadNativeHighs(path);
      if (native) this.listener?.onNative(native.version);
      return native;
    } catch (error) {
      const [reason] = (error as Error).message.split('\n');
      this.listener?.warn(
        `The native HiGHS at ${path} cannot be used (${reason}), so the built-in one solved the LPs.`,
      );
      return null;
    }
  }

  private open(problem: Problem, preferGlpk: boolean): LinearProgram {
    const { glpk, clock } = this;
    // Outside the safe range glpk.js can cycle without ever looking at the clock.
    return glpk && ((preferGlpk && isInSafeRange(problem)) || !this.hasHighs)
      ? new GlpkLp(glpk, problem, clock)
      : new HighsLp(this.simplex, problem, clock, this.bases);
  }
}
