import { clamp, improves, isLinear } from '@nint/model';
import type { Lane, ReduceContext } from '../context';
import { solveInTurns } from '../lp/solve-in-turns';
import type { MipStatus } from '../mip/highs-mip';
import type { Rounder } from '../rounding/rounder';
import { type Kind, KINDS } from './kinds';
import { fixInOrder, searchSubProblem } from './sub-problem';

/** The free integers of a kind's first neighbourhood. Products make each one far dearer. */
const FIRST_SIZE = { linear: 150, quadratic: 20 };
/** The size grows after a search that is complete, and shrinks after one that ran out of time. */
const GROWTH = 1.4;
const SHRINKAGE = 0.7;
const LEAST_SIZE = 5;
/** One search gets this share of the horizon, within limits. */
const SPAN_SHARE = 0.04;
const SPAN_LIMITS = [0.05, 3] as const;
/** A kind's record fades by this with each of its searches. */
const MEMORY = 0.7;
/** A kind that gains nothing still gets this share of the time of the best. */
const LEAST_SHARE = 0.25;
/** A search counts as at least this share of the span, so that trivial ones do not crowd out the rest. */
const LEAST_CHARGE = 0.05;

interface Arm {
  readonly kind: Kind;
  size: number;
  /** Its recent gain for each unit of time. */
  rate: number;
  /** The time that it has taken, each part divided by its share at that time. */
  pass: number;
}

function charge(arm: Arm, arms: readonly Arm[], gain: number, time: number): void {
  arm.rate = MEMORY * arm.rate + ((1 - MEMORY) * gain) / time;
  const best = Math.max(...arms.map(({ rate }) => rate));
  arm.pass += time / (best > 0 ? Math.max(LEAST_SHARE, arm.rate / best) : 1);
}

function resizing(status: MipStatus, shareOfSpan: number): number {
  if (status === 'infeasible') return GROWTH ** 2;
  if (status !== 'closed') return SHRINKAGE;
  return shareOfSpan < 0.5 ? GROWTH : 1;
}

/** Widens Remark 1: fixes only some of the integers, and solves the small mixed-integer problem that is left. */
export function* neighbourhoodLane(context: ReduceContext, rounder: Rounder): Lane {
  const { problem, random, clock } = context;
  const { domain, integers } = rounder.fixer;
  const span = clamp(SPAN_SHARE * context.horizon, ...SPAN_LIMITS);
  // The searches go first, for an early incumbent.
  yield 'idle';
  const relaxed = isLinear(problem) ? yield* solveInTurns(context.engines, problem) : null;
  const root = relaxed?.status === 'optimal' ? relaxed : null;
  const size = Math.min(isLinear(problem) ? FIRST_SIZE.linear : FIRST_SIZE.quadratic, integers.length / 2);
  const kinds: Kind[] = root ? Object.values(KINDS) : [KINDS.patch, KINDS.random, KINDS.decisions];
  const arms = kinds.map((kind): Arm => ({ kind, size, rate: 0, pass: kind === KINDS.core ? -span : 0 }));
  if (root) rounder.diveFrom(root.x.map(() => NaN));

  for (;;) {
    yield context.incumbent() || root ? 'worked' : 'idle';
    const start = context.incumbent();
    const centre = start?.x ?? root?.x;
    if (!centre) continue;
    const arm = arms.filter(({ kind }) => start || kind === KINDS.core).reduce((a, b) => (b.pass < a.pass ? b : a));
    const began = clock.now();
    const mark = domain.mark();
    fixInOrder(rounder, arm.kind({ problem, integers, random, centre, root }), centre, arm.size);
    const box = { lower: domain.lower.slice(), upper: domain.upper.slice() };
    rounder.fixer.undoTo(mark);
    const status = searchSubProblem(context, rounder, box, start, span);

    const time = clock.now() - began;
    const [before, after] = [start, context.incumbent()].map((solution) => solution?.objective ?? Infinity);
    charge(arm, arms, start ? before - after : 0, time + LEAST_CHARGE * span);
    if (!improves(after, before))
      arm.size = clamp(arm.size * resizing(status, time / span), LEAST_SIZE, integers.length);
  }
}
