// The computation in a job's way from a stored model to a stored solution.
import { pack, type Packed, type Point, type StoredPlan, type StoredProblem, unpack } from '@nint/jobs';
import { InputError } from '@nint/model';
import { kindNamed, type Strategy } from '@nint/problems/kinds';
import { type LaneEvent, planProblem, type RunEnd, type RunTask, type Settings } from '@nint/runtime';
import { analyse, runTask } from '@nint/runtime/lanes';
import { packPlan, unpackPlan } from '../stored-plan';
import { type PackedInstance, unpackInstance, unpackProblem } from './stored-problem';

/** A lane that is run again moves its seed by this, past those of all other lanes, so as not to repeat its search. */
const SEED_STRIDE = 1_000_003;

export interface PlanOrder extends PackedInstance {
  readonly settings: Settings;
  /** What the job has used of its time limit, which until it is planned is the time of reading; and what is left. */
  readonly readingSeconds: number;
  readonly secondsLeft: number;
}

export async function planJob(
  { settings, readingSeconds, secondsLeft, ...packed }: PlanOrder,
  tell: (event: LaneEvent) => void,
): Promise<{ strategy: Strategy; plan: Packed<StoredPlan> | null }> {
  const { strategy, plan } = await planProblem(unpackInstance(packed), settings, { readingSeconds, secondsLeft, tell });
  return { strategy, plan: plan && packPlan(plan) };
}

export interface GroupOrder extends Pick<RunTask, 'settings' | 'timeBudget' | 'shared'> {
  readonly problem: Packed<StoredProblem>;
  readonly plan: Packed<StoredPlan>;
  readonly group: number;
  readonly earlierRuns: number;
  readonly start: Packed<Point> | null;
}

export function runGroup(order: GroupOrder, tell: (event: LaneEvent) => void): Promise<RunEnd> {
  const { settings, timeBudget, shared, group, earlierRuns } = order;
  const plan = unpackPlan(order.plan);
  if (!plan) throw new Error('the plan is from another build');
  const lanes = plan.lanes
    .filter(({ thread }) => thread === group)
    .map((lane) => ({ ...lane, seed: lane.seed + SEED_STRIDE * earlierRuns }));
  const start = order.start && unpack(order.start).x;
  const { kind, problem: original } = unpackProblem(order.problem);
  return runTask({ kind, original, plan, lanes, settings, timeBudget, shared, start }, tell);
}

export function analyseJob(
  {
    problem,
    point,
    ...order
  }: Pick<GroupOrder, 'problem' | 'settings' | 'timeBudget' | 'shared'> & { point: Packed<Point> },
  tell: (event: LaneEvent) => void,
): Promise<void> {
  const { kind, problem: original } = unpackProblem(problem);
  return analyse({ ...order, kind, original, x: unpack(point).x }, tell);
}

/** Rounds a point's integers and checks it against the original model, or a schedule against its rules. Null if it breaks anything. */
export function verifyPoint(input: {
  problem: Packed<StoredProblem>;
  point: Uint8Array;
}): { objective: number; point: Packed<Point> } | null {
  const { kind: name, problem } = unpackProblem(input.problem);
  const kind = kindNamed(name);
  const expected = Float64Array.BYTES_PER_ELEMENT * kind.sizeOf(problem).variables;
  if (input.point.length !== expected) {
    throw new InputError(`the point has ${input.point.length} bytes, but the model's variables need ${expected}`);
  }
  const x = kind.rounded(problem, new Float64Array(new Uint8Array(input.point).buffer));
  const objective = kind.verify(problem, x);
  return objective === null ? null : { objective, point: pack({ x }) };
}
