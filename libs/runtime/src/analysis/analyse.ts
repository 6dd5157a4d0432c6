// The step after the search, of a local solve and of a job: further solutions, and the duals of the best.
import { loadHighs } from '@nint/lp';
import { improves, type Problem } from '@nint/model';
import type { Incumbent } from '@nint/numerics';
import type { Sensitivity, Settings, Tell } from '@nint/problems/common';
import { instanceOfModel, kindNamed, signatureOf } from '@nint/problems/kinds';
import type { AnalysisTask } from '../messages';
import { planProblem } from '../plan-problem';
import { SharedIncumbent } from '../shared-incumbent';
import { searchThread } from '../thread/run-task';
import { excluding } from './no-good-cuts';
import { activitiesAt, multipliersAt } from './sensitivity';

/** The further solutions together get this share of the time that is left, and of a work limit. */
const SOLUTIONS_SHARE = 0.8;

/** The best point that a solve on this thread finds before it is told to stop. */
async function bestOf(
  problem: Problem,
  start: Float64Array,
  settings: Settings,
  isOver: () => boolean,
): Promise<Float64Array | null> {
  const instance = instanceOfModel({ name: '', sense: 'min', variableNames: [], rowNames: [], problem, warnings: [] });
  const { plan } = await planProblem(instance, settings);
  if (!plan) return null;
  const thread = searchThread(SharedIncumbent.create(plan.size.variables).buffer, isOver);
  const best = { x: null as Float64Array | null, objective: Infinity };
  const padded = problem.cost.map((_, j) => start[j] ?? NaN);
  const task = {
    original: problem,
    plan,
    lanes: plan.lanes,
    settings,
    timeBudget: settings.timeLimit,
    thread,
    start: padded,
  };
  await kindNamed(instance.kind).search(task, (event) => {
    if (event.type === 'solution' && event.objective < best.objective) Object.assign(best, event);
  });
  return best.x;
}

class Analyser {
  private readonly problem: Problem;
  private readonly stop: SharedIncumbent;
  private readonly deadline: number;
  private readonly solutions: Incumbent[] = [];
  private sensitivity: Sensitivity | undefined;

  constructor(
    private readonly task: Omit<AnalysisTask, 'type'>,
    private readonly tell: Tell,
  ) {
    this.problem = task.original as Problem;
    this.stop = new SharedIncumbent(task.shared);
    this.deadline = performance.now() + 1000 * task.timeBudget;
  }

  /** Duals are quick, so they come first, and again whenever a further solution turns out to be the best. */
  async run(): Promise<void> {
    const { solutions, stop } = this;
    const { solutions: wanted = 1 } = this.task.settings;
    const first = this.verified(this.task.x);
    if (!first) return;
    solutions.push(first);
    await this.findDuals();
    for (let left = this.problem.integer.includes(1) ? wanted - 1 : 0; left > 0 && !stop.isStopped(); left--) {
      const found = await this.findAnother(wanted, left);
      if (found === 'exhausted') return;
      if (!found) continue;
      const isBest = this.leads(found, 'further-solutions');
      const place = solutions.findLastIndex(({ objective }) => objective <= found.objective) + 1;
      solutions.splice(isBest ? 0 : Math.max(1, place), 0, found);
      if (isBest) await this.findDuals();
      else this.report();
    }
  }

  private async findAnother(wanted: number, left: number): Promise<Incumbent | 'exhausted' | null> {
    const { solutions, stop } = this;
    const { settings } = this.task;
    const timeLimit = (SOLUTIONS_SHARE * this.secondsLeft()) / left;
    const workLimit = settings.workLimit && (SOLUTIONS_SHARE * settings.workLimit) / (wanted - 1);
    const end = performance.now() + 1000 * timeLimit;
    const rest = excluding(
      this.problem,
      solutions.map(({ x }) => x),
    );
    const own = { ...settings, threads: 1, timeLimit, workLimit, lanes: undefined };
    const point = await bestOf(rest, solutions[0].x, own, () => stop.isStopped() || performance.now() >= end);
    return point ? this.verified(point) : performance.now() < end ? 'exhausted' : null;
  }

  private async findDuals(): Promise<void> {
    const { problem, solutions } = this;
    this.sensitivity = undefined;
    this.report();
    const sensed =
      this.task.settings.duals && multipliersAt(await loadHighs(), problem, solutions[0].x, this.secondsLeft());
    if (!sensed) return;
    const optimum = this.verified(sensed.x);
    if (optimum && this.leads(optimum, 'reduced-problem')) solutions[0] = optimum;
    this.sensitivity = { ...sensed.multipliers, activities: activitiesAt(problem, solutions[0].x) };
    this.report();
  }

  /** Tells of a solution that is better than the search's own. */
  private leads(found: Incumbent, source: string): boolean {
    const isBest = improves(found.objective, this.solutions[0].objective);
    if (isBest) this.tell({ type: 'solution', ...found, source });
    return isBest;
  }

  /** All that is known so far, since the time may run out at any moment. */
  private report(): void {
    const { solutions, sensitivity } = this;
    const isPool = (this.task.settings.solutions ?? 1) > 1;
    this.tell({
      type: 'analysis',
      analysis: { ...(isPool && { solutions: [...solutions] }), ...(sensitivity && { sensitivity }) },
    });
  }

  private verified(point: Float64Array): Incumbent | null {
    const kind = kindNamed(this.task.kind);
    const x = kind.rounded(this.problem, point.slice(0, this.problem.variableCount));
    const objective = kind.verify(this.problem, x);
    return objective === null ? null : { x, objective };
  }

  private secondsLeft(): number {
    return Math.max(0, this.deadline - performance.now()) / 1000;
  }
}

export async function analyse(task: Omit<AnalysisTask, 'type'>, tell: Tell): Promise<void> {
  if (signatureOf(task.kind).solutionForm === 'values') return new Analyser(task, tell).run();
  tell({
    type: 'warning',
    message: 'Only a model has duals and further solutions; nint convert writes this problem as one.',
  });
}
