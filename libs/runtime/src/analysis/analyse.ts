// The step after the search, of a local solve and of a job: further solutions, and then the duals of the best.
import { loadHighs } from '@nint/lp';
import { improves, type Problem } from '@nint/model';
import type { Incumbent } from '@nint/numerics';
import type { Analysis, Settings, Tell } from '@nint/problems/common';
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

export async function analyse(
  { kind, original, x, settings, timeBudget, shared }: Omit<AnalysisTask, 'type'>,
  tell: Tell,
): Promise<void> {
  const warn = (message: string): void => tell({ type: 'warning', message });
  if (signatureOf(kind).solutionForm !== 'values')
    return warn('Only a model has duals and further solutions; nint convert writes this problem as one.');
  const problem = original as Problem;
  const [stop, deadline] = [new SharedIncumbent(shared), performance.now() + 1000 * timeBudget];
  const secondsLeft = (): number => Math.max(0, deadline - performance.now()) / 1000;
  const verified = (point: Float64Array): Incumbent | null => {
    const rounded = kindNamed(kind).rounded(problem, point.slice(0, problem.variableCount));
    const objective = kindNamed(kind).verify(problem, rounded);
    return objective === null ? null : { x: rounded, objective };
  };
  const first = verified(x);
  if (!first) return;
  const solutions = [first];
  const { solutions: wanted = 1, workLimit } = settings;
  const report = (more: Analysis = {}): void =>
    tell({ type: 'analysis', analysis: { ...(wanted > 1 && { solutions: [...solutions] }), ...more } });
  const lead = (found: Incumbent, source: string): boolean => {
    const isBest = improves(found.objective, solutions[0].objective);
    if (isBest) tell({ type: 'solution', ...found, source });
    return isBest;
  };

  report();
  for (let left = problem.integer.includes(1) ? wanted - 1 : 0; left > 0 && !stop.isStopped(); left--) {
    const timeLimit = (SOLUTIONS_SHARE * secondsLeft()) / left;
    const end = performance.now() + 1000 * timeLimit;
    const own = {
      ...settings,
      threads: 1,
      timeLimit,
      workLimit: workLimit && (SOLUTIONS_SHARE * workLimit) / (wanted - 1),
      lanes: undefined,
    };
    const rest = excluding(
      problem,
      solutions.map((solution) => solution.x),
    );
    const point = await bestOf(rest, solutions[0].x, own, () => stop.isStopped() || performance.now() >= end);
    const found = point && verified(point);
    // A solve that ends early with nothing has shown that no other solution is left.
    if (!point && performance.now() < end) break;
    if (!found) continue;
    const place = lead(found, 'further-solutions')
      ? 0
      : Math.max(1, solutions.findLastIndex(({ objective }) => objective <= found.objective) + 1);
    solutions.splice(place, 0, found);
    report();
  }

  if (!settings.duals) return;
  const sensed = multipliersAt(await loadHighs(), problem, solutions[0].x, secondsLeft());
  const optimum = sensed && verified(sensed.x);
  if (optimum && lead(optimum, 'reduced-problem')) solutions[0] = optimum;
  if (sensed) report({ sensitivity: { ...sensed.multipliers, activities: activitiesAt(problem, solutions[0].x) } });
}
