// The computation in a job's way from a stored model to a stored solution.
import { type Names, pack, type Packed, type Point, type StoredPlan, unpack } from '@nint/jobs';
import { InputError, isFeasible, objectiveValue, type Problem, roundedPoint } from '@nint/model';
import type { Strategy } from '@nint/problems/model';
import {
  type LaneEvent,
  planProblem,
  type RunEnd,
  type RunTask,
  schedulingLibrary,
  schedulingOf,
  type Settings,
} from '@nint/runtime';
import { explainInfeasible, runTask } from '@nint/runtime/lanes';
import { packPlan, unpackPlan } from '../stored-plan';

/** A lane that is run again moves its seed by this, past those of all other lanes, so as not to repeat its search. */
const SEED_STRIDE = 1_000_003;

export async function planJob(
  input: { problem: Packed<Problem>; names: Packed<Names>; settings: Settings },
  tell: (event: LaneEvent) => void,
): Promise<{ strategy: Strategy; plan: Packed<StoredPlan> | null }> {
  const [began, problem] = [performance.now(), unpack(input.problem)];
  const { strategy, plan } = planProblem({ ...unpack(input.names), problem }, input.settings);
  const timing = { spent: (performance.now() - began) / 1000, horizon: input.settings.timeLimit };
  if (!plan) await explainInfeasible(problem, timing, tell);
  return { strategy, plan: plan && packPlan(plan) };
}

export interface GroupOrder extends Pick<RunTask, 'settings' | 'horizon' | 'board'> {
  readonly problem: Packed<Problem>;
  readonly plan: Packed<StoredPlan>;
  readonly group: number;
  readonly earlierRuns: number;
  readonly start: Packed<Point> | null;
}

export function runGroup(order: GroupOrder, tell: (event: LaneEvent) => void): Promise<RunEnd> {
  const { settings, horizon, board, group, earlierRuns } = order;
  const plan = unpackPlan(order.plan);
  if (!plan) throw new Error('the plan is from another build');
  const lanes = plan.lanes
    .filter(({ thread }) => thread === group)
    .map((lane) => ({ ...lane, seed: lane.seed + SEED_STRIDE * earlierRuns }));
  const start = order.start && unpack(order.start).x;
  return runTask({ type: 'run', original: unpack(order.problem), plan, lanes, settings, horizon, board, start }, tell);
}

/** Rounds a point's integers and checks it against the original model, or a schedule against its rules. Null if it breaks anything. */
export function verifyPoint(input: {
  problem: Packed<Problem>;
  point: Uint8Array;
}): { objective: number; point: Packed<Point> } | null {
  const problem = unpack(input.problem);
  const expected = Float64Array.BYTES_PER_ELEMENT * problem.variableCount;
  if (input.point.length !== expected) {
    throw new InputError(`the point has ${input.point.length} bytes, but the model's variables need ${expected}`);
  }
  const x = roundedPoint(problem, new Float64Array(new Uint8Array(input.point).buffer));
  const scheduling = schedulingOf(problem);
  const objective = scheduling ? schedulingLibrary().operationsOf(scheduling).costOf(x) : objectiveValue(problem, x);
  return Number.isFinite(objective) && (scheduling || isFeasible(problem, x))
    ? { objective, point: pack({ x }) }
    : null;
}
