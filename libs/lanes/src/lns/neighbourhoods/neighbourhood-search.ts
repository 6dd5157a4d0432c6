// Adaptive large neighbourhood search. It widens Remark 1: only some of the integers are fixed, and the small
// mixed-integer problem that is left is presolved and searched.
import { entryCount, improves, isFeasible, isLinear, objectiveValue, relativeGap, roundedPoint } from '@nint/model';
import type { Incumbent } from '@nint/numerics';
import { crossover } from '@nint/rounding';
import { cutoffBelow } from '../../trees/dense-tree/cutoff';
import { Centre } from './centre';
import { Cutter } from './cut-out';
import { GUIDED_OPERATORS } from './operators/guided';
import type { Operator, Surroundings } from './operators/operator';
import { Patch } from './operators/patch';
import { STRUCTURAL_OPERATORS } from './operators/structural';
import { type Outcome, Portfolio, type Turn } from './portfolio';
import type { SearchSpace } from './search-space';
import { nearestBelow, presolved, type SubProblem, subProblemOf } from './sub-problem';
import { denseSubSolver } from './sub-solvers/dense';
import { highsSubSolver } from './sub-solvers/highs';
import { learningSubSolver } from './sub-solvers/learning';
import { sparseSubSolver } from './sub-solvers/sparse-tree';
import type { SearchEnd, SubSearch } from './sub-solvers/sub-solver';

export const SUB_SOLVERS = [denseSubSolver, learningSubSolver, sparseSubSolver, highsSubSolver];
export const OPERATORS = [...GUIDED_OPERATORS, ...STRUCTURAL_OPERATORS];
/** The share of the searches that also take a solution that is only as good, to cross a plateau. */
const TIE_SHARE = 0.5;

export class NeighbourhoodSearch {
  private readonly portfolio: Portfolio;
  private readonly cutter: Cutter;
  private readonly centre: Centre;
  private readonly surroundings: Surroundings;
  /** The incumbent that the centre came from. */
  private followed: Incumbent | null = null;
  private gain = 0;

  constructor(
    private readonly space: SearchSpace,
    x: Float64Array,
    operators: readonly Operator[] = OPERATORS,
  ) {
    const { problem, clock } = space.context;
    const centre = (this.centre = new Centre(problem, space.isDecision, clock, x));
    this.surroundings = { space, centre, patch: new Patch(space, centre) };
    this.cutter = new Cutter(problem, clock);
    this.portfolio = new Portfolio(space, SUB_SOLVERS, operators);
  }

  step(): void {
    this.space.guide.refine(this.portfolio.spent);
    this.follow();
    const turn = this.portfolio.next(this.followed !== null);
    const outcome = turn && this.take(turn);
    if (turn && outcome) this.portfolio.record(turn, outcome);
  }

  private follow(): void {
    const best = this.space.context.incumbent();
    if (best && best !== this.followed) this.centre.moveTo(best.x);
    this.followed = best;
  }

  private take({ solver, operator: sized, seconds }: Turn): Outcome {
    const { operator, size } = sized.client;
    const { context } = this.space;
    const { clock } = context;
    const began = clock.now();
    this.gain = 0;
    const ending = (end: Outcome['end'], usedShare = 0): Outcome => ({
      end,
      gain: this.gain,
      seconds: clock.now() - began,
      usedShare,
    });

    const neighbourhood = operator.choose(this.surroundings, size);
    if (!neighbourhood) return ending('skipped');
    const cut = subProblemOf(context, this.cutter, this.centre, neighbourhood);
    const sub = typeof cut === 'string' ? cut : presolved(cut, solver.client.solver.presolve, clock);
    if (typeof sub === 'string') return ending(sub === 'empty' ? 'closed' : sub);

    // A search that is much shorter than its set-up would waste that.
    const searchBegan = clock.now();
    const allowed = Math.max(seconds, 2 * (searchBegan - began));
    const search = this.searchOf(sub, neighbourhood instanceof Int32Array, operator.seeksProximity === true, allowed);
    const end = sub.problem.integer.includes(1) ? solver.client.search(search) : this.solveContinuous(search);
    return ending(end, (clock.now() - searchBegan) / allowed);
  }

  private searchOf(sub: SubProblem, holdsCentre: boolean, seeksProximity: boolean, seconds: number): SubSearch {
    const { problem, start } = sub;
    const { random } = this.space.context;
    const objective = !this.followed ? Infinity : holdsCentre ? objectiveValue(problem, start) : this.centre.objective;
    const better = cutoffBelow(problem)(objective);
    const onSolution = (x: Float64Array): void => this.accept(sub, x);
    if (holdsCentre && improves(objective, this.centre.objective)) onSolution(start);
    if (seeksProximity && problem.integer.includes(1))
      return {
        problem: nearestBelow(problem, start, better),
        start,
        isStartFeasible: false,
        cutoff: Infinity,
        seconds,
        onSolution,
      };
    const cutoff = holdsCentre && random.next() < TIE_SHARE ? objective + (objective - better) / 2 : better;
    return { problem, start, isStartFeasible: holdsCentre, cutoff, seconds, onSolution };
  }

  /** Presolve has left no integer. */
  private solveContinuous({ problem, start, seconds, onSolution }: SubSearch): SearchEnd {
    if (problem.variableCount === 0) {
      onSolution(start);
      return 'closed';
    }
    const program = this.space.context.engines.openOnce(problem);
    const status = program.solve(seconds);
    if (status === 'optimal') onSolution(program.point());
    program.dispose();
    return status === 'stopped' ? 'stopped' : 'closed';
  }

  /** Offers a better point, and moves the centre to one that is as good. */
  private accept(sub: SubProblem, point: Float64Array): void {
    const { context, rounder } = this.space;
    const { problem, clock } = context;
    const x = sub.expand(point);
    const before = context.incumbent();
    const objective = objectiveValue(problem, x);
    if (!isLinear(problem)) rounder.take({ x });
    else if (!this.followed || improves(objective, this.centre.objective)) {
      // Another lane may have gained elsewhere in the model meanwhile.
      const merged = before && before !== this.followed ? crossover(problem, before.x, x) : x;
      if (merged) context.offer(merged);
      clock.spend(before === this.followed ? 0 : 10 * entryCount(problem));
      // What verification refuses may only need its continuous values solved for again.
      if (merged && context.incumbent() === before && before === this.followed) rounder.take({ x });
    } else if (
      !improves(this.centre.objective, objective) &&
      isFeasible(sub.problem, roundedPoint(sub.problem, point))
    ) {
      this.centre.moveTo(x);
    }
    const after = context.incumbent();
    if (after && after !== before) this.gain += before ? relativeGap(before.objective, after.objective) : 1;
    this.follow();
  }
}
