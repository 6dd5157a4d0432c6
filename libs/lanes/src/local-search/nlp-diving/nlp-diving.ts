// Diving with backtracking on the nonlinear relaxation (Bonami and Gonçalves, "Heuristics for convex mixed integer
// nonlinear programs", 2012), inside an iterated local search: each round moves one integer of the present solution,
// keeps a random share of the others, and dives on the rest. Every solve is local, so the lane claims nothing.
import { clamp, improves } from '@nint/model';
import type { Incumbent } from '@nint/numerics';
import { type Box, type Lane, type LaneStep, NlpRelaxation } from '@nint/rounding';
import type { ModelContext } from '../../model-lane';
import { randomStart } from '../../penalty/nonlinear/random-start';

export const NLP_DIVING = {
  /** A dive ends after this many nodes that lead nowhere. */
  maxDeadEnds: 4,
  /** The share of rounds that begin afresh, and of those that only restart the continuous variables. */
  freshShare: 0.12,
  restartShare: 0.1,
  /** A round may end this much worse than the present solution, relative, times an exponential random number. */
  tolerance: 0.01,
  /** One solve may take this share of the time budget. */
  solveShare: 0.15,
};

/** The first barrier of a solve, from a start that is far from the answer and from one that is near it. */
const BARRIER = { cold: 0.1, warm: 0.01, polish: 1e-4 };
/** An interior point stays about this far from a bound, so an integer that is nearer counts as whole. */
const WHOLE = 0.02;
/** The shares of the other integers that a round may keep. */
const KEPT_SHARES = [1, 1, 0.9, 0.75, 0.5];
/** A fixing is tried again after this many visits, since a local solve depends on its start. */
const VISITS_PER_RETRY = 4;
const MAX_REMEMBERED = 1e5;

type Search<T> = Generator<LaneStep, T>;

/** A branch that is still to be propagated and solved. */
interface Branch {
  readonly open: () => Box | null;
  readonly start: Float64Array;
}

class NlpDiving {
  private present: Incumbent | null = null;
  private bestSeen = Infinity;
  private readonly visits = new Map<number, number>();

  constructor(
    private readonly context: ModelContext,
    private readonly nlp: NlpRelaxation,
    private readonly root: Box,
  ) {}

  *run(): Lane {
    const { context, root } = this;
    const { random } = context;
    const origin = root.lower.map((_, j) => context.guess?.[j] || 0);
    this.accept(yield* this.dive(root, origin, BARRIER.cold, Infinity));
    for (;;) {
      this.followIncumbent();
      const { present } = this;
      const cutoff = present
        ? present.objective - NLP_DIVING.tolerance * Math.abs(present.objective) * Math.log(1 - random.next())
        : Infinity;
      const draw = random.next();
      if (!present || draw < NLP_DIVING.freshShare) {
        const start = random.next() < 0.5 ? this.scattered(origin) : randomStart(context);
        this.accept(yield* this.dive(root, start, BARRIER.cold, Infinity), cutoff);
      } else if (draw < NLP_DIVING.freshShare + NLP_DIVING.restartShare || this.nlp.integers.length === 0) {
        const box = this.nlp.fixedAt(present.x);
        this.accept(
          box && this.nlp.solve(box, this.scattered(present.x), random.pick([BARRIER.cold, BARRIER.warm]), cutoff),
          cutoff,
        );
      } else {
        const box = this.neighbourhoodOf(present.x);
        if (box) this.accept(yield* this.dive(box, present.x, BARRIER.warm, cutoff), cutoff);
      }
      yield 'worked';
    }
  }

  /** Depth first, to the first solution. */
  private *dive(top: Box, from: Float64Array, firstBarrier: number, cutoff: number): Search<Incumbent | null> {
    const { nlp, context } = this;
    const stack: Branch[] = [{ open: () => top, start: from }];
    const roundsUp = context.random.next() < 0.5;
    let [deadEnds, barrier] = [0, firstBarrier];
    for (let branch = stack.pop(); branch && deadEnds < NLP_DIVING.maxDeadEnds; branch = stack.pop()) {
      const box = branch.open();
      if (!box) continue;
      yield 'worked';
      const isLeaf = nlp.integers.every((j) => box.lower[j] === box.upper[j]);
      const found = isLeaf
        ? this.solveLeaf(box, branch.start, barrier, cutoff)
        : nlp.estimate(box, branch.start, barrier, cutoff);
      barrier = BARRIER.warm;
      if (!found) deadEnds++;
      else if (isLeaf) return found;
      else stack.push(...this.branchesOf(box, found.x, roundsUp));
    }
    return null;
  }

  /** The last is to be tried first. */
  private branchesOf(box: Box, x: Float64Array, roundsUp: boolean): Branch[] {
    const { nlp } = this;
    const { random } = this.context;
    let [chosen, most, isWhole] = [-1, -1, true];
    for (const j of nlp.integers) {
      if (box.lower[j] === box.upper[j]) continue;
      const distance = Math.abs(x[j] - Math.round(x[j]));
      const appeal = (roundsUp ? x[j] - Math.floor(x[j]) : 1 - distance) * random.between(0.5, 1);
      const score = distance > WHOLE ? 1 + appeal : distance;
      isWhole &&= distance <= WHOLE;
      if (score > most) [chosen, most] = [j, score];
    }
    const floor = clamp(Math.floor(x[chosen]), box.lower[chosen], box.upper[chosen] - 1);
    const down = { open: () => nlp.narrowed(box, chosen, -Infinity, floor), start: x };
    const up = { open: () => nlp.narrowed(box, chosen, floor + 1, Infinity), start: x };
    const branches = roundsUp || x[chosen] - floor > 0.5 ? [down, up] : [up, down];
    return isWhole ? [...branches, { open: () => nlp.fixedAt(x), start: x }] : branches;
  }

  private solveLeaf(box: Box, start: Float64Array, barrier: number, cutoff: number): Incumbent | null {
    const { nlp, visits } = this;
    const key = nlp.integers.reduce((hash, j) => (hash * 1000003 + box.lower[j] + 1) % 4294967291, 0);
    const count = visits.get(key) ?? 0;
    if (visits.size > MAX_REMEMBERED) visits.clear();
    visits.set(key, count + 1);
    if (count % VISITS_PER_RETRY !== 0 && this.present) return null;
    return nlp.solve(box, start, count === 0 ? barrier : BARRIER.cold, cutoff);
  }

  /** Moves one integer, and then keeps some of the others, in random order, wherever propagation allows it. */
  private neighbourhoodOf(x: Float64Array): Box | null {
    const { nlp, root } = this;
    const { random } = this.context;
    const order = random.shuffle(nlp.integers.slice());
    const kept = random.pick(KEPT_SHARES);
    // Most binaries are at zero, so half the rounds look for one that is not.
    const moved = (random.next() < 0.5 ? order.find((j) => x[j] > root.lower[j]) : undefined) ?? order[0];
    const rises = x[moved] <= root.lower[moved] || (x[moved] < root.upper[moved] && random.next() < 0.5);
    let box = rises
      ? nlp.narrowed(root, moved, x[moved] + 1, Infinity)
      : nlp.narrowed(root, moved, -Infinity, x[moved] - 1);
    for (const j of order) {
      if (box && box.lower[j] < box.upper[j] && random.next() < kept) box = nlp.narrowed(box, j, x[j], x[j]) ?? box;
    }
    return box;
  }

  /** A random share of the variables take random values. */
  private scattered(x: Float64Array): Float64Array {
    const { random } = this.context;
    const [other, share] = [randomStart(this.context), random.scaleBetween(0.05, 1)];
    return x.map((value, j) => (random.next() < share ? other[j] : value));
  }

  private accept(found: Incumbent | null, cutoff = Infinity): void {
    if (!found || found.objective > cutoff) return;
    this.present = found;
    if (!improves(found.objective, this.bestSeen)) return;
    this.bestSeen = found.objective;
    // The reduced problem puts a variable on the bound that an interior point only nears.
    this.context.rounder.take(found);
    this.context.offer(found.x);
  }

  /** Goes on from another lane's better solution, once that is polished. */
  private followIncumbent(): void {
    const best = this.context.incumbent();
    if (!best || !improves(best.objective, this.bestSeen)) return;
    [this.present, this.bestSeen] = [best, best.objective];
    const box = this.nlp.fixedAt(best.x);
    this.accept(box && this.nlp.solve(box, best.x, BARRIER.polish, best.objective), best.objective);
  }
}

export function* nlpDivingLane(context: ModelContext): Lane {
  const nlp = NlpRelaxation.open(context.problem, context.clock, NLP_DIVING.solveShare * context.timeBudget);
  const root = nlp?.rootBox();
  if (nlp && root) yield* new NlpDiving(context, nlp, root).run();
}
