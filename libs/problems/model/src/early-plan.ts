// Presolve takes a second or more on a large linear model. A second thread spends that time on the model as it is written.
import { isSelected } from '@nint/lanes';
import { entryCount, isLinear, type Model } from '@nint/model';
import { type Plan, planModel, type PlanOptions } from './plan';

/** They need no LP, and are quick to set up. */
const EARLY_LANES = ['fix-propagate-repair', 'linear-chains'];
/** A smaller model is presolved before another thread could begin. */
const MIN_ENTRIES = 2e4;

export function earlyPlanOf(model: Model, options: PlanOptions): Plan | null {
  const { problem } = model;
  const suits =
    isLinear(problem) && !problem.logic && problem.integer.includes(1) && entryCount(problem) >= MIN_ENTRIES;
  const lanes = EARLY_LANES.filter((method) => isSelected(method, options));
  if (!suits || !options.presolve || options.penaltyOnly || !lanes.includes(EARLY_LANES[0])) return null;
  const { plan } = planModel(model, { ...options, presolve: false, lanes });
  return plan && { ...plan, lanes: plan.lanes.filter(({ thread }) => thread === 1) };
}
