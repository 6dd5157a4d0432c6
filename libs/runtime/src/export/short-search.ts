import { entryCount, type Problem } from '@nint/model';
import { planModel, runLanes } from '@nint/problems/model';
import { SharedIncumbent } from '../shared-incumbent';
import { settingsOf } from '../options';
import { searchThread } from '../thread/run-task';

/** Counted work, so that an export is the same on every run: about half a second. */
const WORK_LIMIT = 0.15;
/** On a larger problem, the root of branch-and-cut alone would take longer than that. */
const MAX_ENTRIES_TO_BRANCH = 1e4;

/** A short solve on this thread. */
export async function shortSearch(problem: Problem, effort: number): Promise<Float64Array | null> {
  const workLimit = effort * WORK_LIMIT;
  const settings = settingsOf({ workLimit, penaltyOnly: entryCount(problem) > MAX_ENTRIES_TO_BRANCH });
  const { plan } = planModel(
    { name: '', sense: 'min', variableNames: [], rowNames: [], problem, warnings: [] },
    settings,
  );
  if (!plan) return null;
  const lanes = plan.lanes.filter(({ method }) => method !== 'relaxation-bound' && method !== 'dual-bound');
  const thread = searchThread(SharedIncumbent.create(plan.problem.variableCount).buffer);
  let best: Float64Array | null = null;
  await runLanes({ original: problem, plan, lanes, settings, timeBudget: workLimit, thread, start: null }, (event) => {
    if (event.type === 'solution') best = event.x;
  });
  return best;
}
