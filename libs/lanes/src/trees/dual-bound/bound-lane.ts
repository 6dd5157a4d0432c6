import {
  boxBounds,
  enumerate,
  objectiveStep,
  roundedUp,
  searchBoxTree,
  type Searcher,
  suitsBoxTree,
  suitsEnumeration,
  type Work,
} from '@nint/bounds';
import { OPTIMALITY_GAP, relativeGap } from '@nint/model';
import type { Lane } from '@nint/rounding';
import type { ModelContext } from '../../model-lane';

/** The lane waits for the first solution, but for no more than this share of the time budget. */
const PATIENCE = 0.3;
/** It gives way to the other lanes after about a millisecond. */
const OPERATIONS_PER_TURN = 5e5;

/** Runs two pieces of work side by side, with even operations, until both have ended. */
function* together(first: Work, second: Work): Work {
  const running = [first, second].map((work) => ({ work, spent: 0 }));
  while (running.length > 0) {
    const [next] = running.sort((a, b) => a.spent - b.spent);
    const step = next.work.next();
    if (step.done) running.shift();
    else {
      next.spent += step.value;
      yield step.value;
    }
  }
}

/** The dual bounds of the whole box; and on a small problem, a tree of them, with enumeration beside it. */
function proofs(context: ModelContext, mayBranch: boolean, tell: (bound: number) => void): Work {
  const { problem, rounder } = context;
  const searcher: Searcher = {
    best: () => context.incumbent()?.objective ?? Infinity,
    offer: (x) => rounder.take({ x }),
  };
  function* byDuals(): Work {
    yield* boxBounds(problem, tell);
    if (mayBranch && suitsBoxTree(problem)) yield* searchBoxTree(problem, searcher, tell);
  }
  function* byEnumeration(): Work {
    if (mayBranch && suitsEnumeration(problem)) tell(yield* enumerate(problem, { ...searcher, offer: context.offer }));
  }
  return together(byDuals(), byEnumeration());
}

/** Bounds a quadratic problem, and ends the solve once that settles it. */
export function* boundLane(context: ModelContext, mayBranch: boolean): Lane {
  const { problem, clock } = context;
  const latest = clock.now() + PATIENCE * context.timeBudget;
  while (!context.incumbent() && clock.now() < latest) yield 'idle';

  const step = objectiveStep(problem);
  let [bound, told] = [-Infinity, -Infinity];
  const work = proofs(context, mayBranch, (proved) => {
    if (proved > bound) bound = roundedUp(proved, problem.offset, step);
  });
  for (let isDone = false; ; yield isDone ? 'idle' : 'worked') {
    let turn = 0;
    while (!isDone && turn < OPERATIONS_PER_TURN) {
      const next = work.next();
      if (next.done) isDone = true;
      else turn += next.value;
    }
    clock.spend(turn);
    const incumbent = context.incumbent();
    if (bound === Infinity) return incumbent ? undefined : context.conclude('infeasible');
    if (bound > told) context.raiseBound((told = bound));
    if (incumbent && relativeGap(incumbent.objective, bound) <= OPTIMALITY_GAP) return context.conclude('optimal');
    if (isDone && bound === -Infinity) return;
  }
}
