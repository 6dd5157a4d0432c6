import { improves, isLinear } from '@nint/model';
import type { Lane, LaneStep, ReduceContext } from '../context';
import type { Rounder } from '../rounding/rounder';
import { type Kind, KINDS, type Root } from './kinds';
import { fixInOrder, searchSubProblem } from './sub-problem';

const T = (name: string, value: number): number => Number(process.env['T_' + name] ?? value); // TUNE
/** The free integers of a kind's first neighbourhood. Products make each one far dearer. */
const FIRST_SIZE = { linear: T('NSIZE', 150), quadratic: 20 };
/** The size grows after a search that is complete, and shrinks after one that ran out of time. */
const GROWTH = T('NGROW', 1.4);
const SHRINKAGE = 0.7;
const LEAST_SIZE = 5;
/** One search gets this share of the horizon, within limits. */
const SPAN_SHARE = T('NSPAN', 0.04);
const SPAN_LIMITS = [0.05, 3] as const;
/** A kind's record fades by this with each of its searches. */
const MEMORY = 0.7;
/** A kind that gains nothing still gets this share of the time of the best. */
const LEAST_SHARE = T('NLEAST', 0.25);
const LP_SPAN = 0.2;

interface Arm {
  readonly kind: Kind;
  size: number;
  /** Its recent gain for each unit of time. */
  rate: number;
  /** The time that it has taken, each part divided by its share at that time. */
  pass: number;
}

function* solveRoot({ problem, engines }: ReduceContext): Generator<LaneStep, Root | null> {
  if (!isLinear(problem)) return null;
  const program = engines.openRepeated(problem);
  try {
    let status = program.solve(LP_SPAN);
    for (; status === 'stopped'; status = program.solve(LP_SPAN)) yield 'worked';
    return status === 'optimal' ? { x: program.point(), reducedCosts: program.reducedCosts() } : null;
  } finally {
    program.dispose();
  }
}

function charge(arm: Arm, arms: readonly Arm[], gain: number, time: number): void {
  arm.rate = MEMORY * arm.rate + ((1 - MEMORY) * gain) / time;
  const best = Math.max(...arms.map(({ rate }) => rate));
  arm.pass += time / (best > 0 ? Math.max(LEAST_SHARE, arm.rate / best) : 1);
}

/** Widens Remark 1: fixes only some of the integers, and solves the small mixed-integer problem that is left. */
export function* neighbourhoodLane(context: ReduceContext, rounder: Rounder): Lane {
  const { problem, random, clock } = context;
  const { domain, integers } = rounder.fixer;
  const span = Math.min(Math.max(SPAN_SHARE * context.horizon, SPAN_LIMITS[0]), SPAN_LIMITS[1]);
  // The searches go first, for an early incumbent.
  yield 'idle';
  const root = yield* solveRoot(context);
  const size = Math.min(isLinear(problem) ? FIRST_SIZE.linear : FIRST_SIZE.quadratic, integers.length / 2);
  const kinds: Kind[] = root ? Object.values(KINDS) : [KINDS.patch, KINDS.random, KINDS.decisions];
  const arms = kinds.map((kind): Arm => ({ kind, size, rate: 0, pass: kind === KINDS.core ? -span : 0 }));
  if (root) rounder.diveFrom(root.x.map(() => NaN));

  for (;;) {
    const incumbent = context.incumbent();
    const centre = incumbent?.x ?? root?.x;
    yield centre ? 'worked' : 'idle';
    if (!centre || (context.incumbent() !== incumbent && incumbent === null)) continue;
    const start = context.incumbent();
    const arm = arms.filter(({ kind }) => start || kind === KINDS.core).reduce((a, b) => (b.pass < a.pass ? b : a));
    const began = clock.now();
    const mark = domain.mark();
    const x = start?.x ?? centre;
    fixInOrder(rounder, arm.kind({ problem, integers, random, centre: x, root }), x, arm.size);
    const box = { lower: domain.lower.slice(), upper: domain.upper.slice() };
    rounder.fixer.undoTo(mark);
    const status = searchSubProblem(context, rounder, box, start, span);

    const hasGained = improves(context.incumbent()?.objective ?? Infinity, start?.objective ?? Infinity);
    if (process.env.LOG)
      console.error(
        Object.keys(KINDS)[Object.values(KINDS).indexOf(arm.kind as never)],
        arm.size | 0,
        status,
        (clock.now() - began).toFixed(3),
        hasGained ? context.incumbent()?.objective : '',
      ); // TUNE
    charge(
      arm,
      arms,
      start ? start.objective - (context.incumbent() ?? start).objective : 0,
      clock.now() - began + span / 20,
    );
    const isComplete = status === 'closed' || status === 'infeasible';
    const isQuick = clock.now() - began < span / 2;
    if (!hasGained)
      arm.size = Math.min(
        integers.length,
        Math.max(
          LEAST_SIZE,
          arm.size * (isComplete ? (status === 'infeasible' ? GROWTH ** 2 : isQuick ? GROWTH : 1) : SHRINKAGE),
        ),
      );
  }
}
