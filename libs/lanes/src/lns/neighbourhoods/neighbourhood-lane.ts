import { improves, isLinear } from '@nint/model';
import type { Lane, ReduceContext, Rounder } from '@nint/rounding';
import { type Arm, charge, nextArm, resize } from './arms';
import { type Kind, KINDS, type Root } from './kinds';
import { fixInOrder, subProblemOn } from './sub-problem';
import { subSolvers } from './sub-solvers';

/** Products make each free integer far dearer, so a first neighbourhood then has no more than these. */
const FIRST_QUADRATIC_SIZE = 20;

function armsFor(context: ReduceContext, rounder: Rounder, root: Root | null): Arm[] {
  const largest = Math.min(
    isLinear(context.problem) ? Infinity : FIRST_QUADRATIC_SIZE,
    rounder.fixer.integers.length / 2,
  );
  const kinds: Kind[] = root ? Object.values(KINDS) : [KINDS.patch, KINDS.random, KINDS.decisions];
  return subSolvers(context, rounder).flatMap((solver) =>
    kinds.map((kind) => {
      const pass = kind === KINDS.core ? 0 : solver.span;
      return {
        kind,
        solver,
        size: Math.min(solver.firstSize, largest),
        isTried: false,
        hasRunOut: false,
        rate: 0,
        pass,
      };
    }),
  );
}

/** Widens Remark 1: fixes only some of the integers, and solves the small mixed-integer problem that is left. */
export function* neighbourhoodLane(context: ReduceContext, rounder: Rounder): Lane {
  const { problem, random, clock } = context;
  const { domain, integers } = rounder.fixer;
  // The searches go first, for an early incumbent.
  yield 'idle';
  const relaxed = isLinear(problem) ? yield* rounder.root.solve() : null;
  const root = relaxed?.status === 'optimal' ? relaxed : null;
  const arms = armsFor(context, rounder, root);
  if (root) rounder.diveFromRoot();

  for (;;) {
    yield context.incumbent() || root ? 'worked' : 'idle';
    const start = context.incumbent();
    const centre = start?.x ?? root?.x;
    if (!centre) continue;
    const arm = nextArm(arms.filter(({ kind }) => start || kind === KINDS.core));
    const began = clock.now();
    const mark = domain.mark();
    fixInOrder(rounder, arm.kind({ problem, integers, random, centre, root }), centre, arm.size);
    const box = { lower: domain.lower.slice(), upper: domain.upper.slice() };
    rounder.fixer.undoTo(mark);
    const sub = subProblemOn(context, box, start);

    const searchBegan = clock.now();
    const status = typeof sub === 'string' ? sub : arm.solver.search(sub, searchBegan + arm.solver.span);
    const [before, after] = [start, context.incumbent()].map((solution) => solution?.objective ?? Infinity);
    charge(arm, arms, start ? before - after : 0, clock.now() - began);
    if (status !== 'stopped' || !improves(after, before))
      resize(arm, arms, status, clock.now() - searchBegan, integers.length);
  }
}
