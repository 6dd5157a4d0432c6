import { type MipStatus, runMip, TableauMemory } from '@nint/lp';
import { clamp, entryCount, objectiveValue } from '@nint/model';
import type { ReduceContext, Rounder } from '@nint/rounding';
import { cutoffBelow } from '../../trees/dense-tree/cutoff';
import { DenseTree, tableauSize } from '../../trees/dense-tree/dense-tree';
import type { SubProblem } from './sub-problem';

/** A way to search a neighbourhood. It hands what it finds to the rounder. */
export interface SubSolver {
  /** How long one search may take. */
  readonly span: number;
  /** The free integers of its first neighbourhood, on a linear problem. */
  readonly firstSize: number;
  search(sub: SubProblem, deadline: number): MipStatus;
}

/** What pays in one long search is overhead in many short ones. */
const QUICK_OPTIONS = {
  mip_rel_gap: 1e-6,
  mip_detect_symmetry: false,
  mip_allow_restart: false,
  mip_pscost_minreliable: 0,
  mip_heuristic_run_feasibility_jump: false,
};

/** Beyond this many entries, the sparse factors of HiGHS pivot faster than a tableau. */
const LARGEST_TABLEAU = 4e5;
/** Cutting a neighbourhood out of the problem takes a tenth of this for each entry, and would swamp a shorter search. */
const LEAST_SPAN_PER_ENTRY = 1e-6;
/** One search gets this share of the time budget, within these limits in seconds. */
const SPANS = { highs: [0.04, 0.05, 3], dense: [0.005, 0.01, 0.5] } as const;
/** The free integers of a first neighbourhood. HiGHS takes more where the problem has many. */
const FIRST_SIZE = { dense: 40, highs: 150, perRootOfIntegers: 5 };

const spanOf = ({ timeBudget }: ReduceContext, [share, least, most]: readonly number[]): number =>
  clamp(share * timeBudget, least, most);

/** Few searches, wide, with presolve and cuts. */
function highsSubSolver(context: ReduceContext, rounder: Rounder): SubSolver {
  const { clock } = context;
  const span = spanOf(context, SPANS.highs);
  return {
    span,
    firstSize: Math.max(FIRST_SIZE.highs, FIRST_SIZE.perRootOfIntegers * Math.sqrt(rounder.fixer.integers.length)),
    search({ problem, start, expand }, deadline) {
      const starts = [start];
      return runMip(context.engines.highs, problem, clock, {
        options: { ...QUICK_OPTIONS, ...(!clock.counted && { time_limit: span }) },
        nextStart: () => starts.pop() ?? null,
        onSolution: (x) => rounder.take({ x: expand(x) }),
        goOn: () => clock.now() < deadline && !context.isOver(),
      }).status;
    },
  };
}

/** Many searches, narrow, with next to no overhead. */
function denseSubSolver(context: ReduceContext, rounder: Rounder): SubSolver {
  const { clock, random } = context;
  const memory = new TableauMemory();
  return {
    span: spanOf(context, SPANS.dense),
    firstSize: FIRST_SIZE.dense,
    search({ problem, start, expand }, deadline) {
      if (tableauSize(problem) > LARGEST_TABLEAU) return 'stopped';
      const below = cutoffBelow(problem);
      let cutoff = below(start ? objectiveValue(problem, start) : Infinity);
      const found: Float64Array[] = [];
      const onSolution = (x: Float64Array): void => {
        found[0] = x;
        cutoff = below(objectiveValue(problem, x));
      };
      const tree = new DenseTree({ problem, clock, random, memory, cutoff: () => cutoff, onSolution });
      let isOpen = true;
      while (isOpen && clock.now() < deadline && !context.isOver()) isOpen = tree.advance();
      for (const x of found) rounder.take({ x: expand(x) });
      return isOpen ? 'stopped' : 'closed';
    },
  };
}

export function subSolvers(context: ReduceContext, rounder: Rounder): SubSolver[] {
  const dense = denseSubSolver(context, rounder);
  const isWorthwhile = dense.span > LEAST_SPAN_PER_ENTRY * entryCount(context.problem);
  return [highsSubSolver(context, rounder), ...(isWorthwhile ? [dense] : [])];
}
