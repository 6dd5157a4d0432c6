import { type Certificate, GUESSED_BOUND, searchCertificate } from '@nint/export';
import { type LanePlan, structureOf } from '@nint/lanes';
import type { Model, ProofKind } from '@nint/model';
import type { Guidance, PenaltyForm } from '@nint/numerics';
import { type Prepared, profileOf, scale } from '@nint/presolve';
import type { Strategy } from '@nint/problems/common';
import { chooseStrategy } from './choose-strategy';
import { type LaneOptions, planLanes } from './plan-lanes';
import { favourQuickCompilation } from './quick-compilation';
import { rangeWarning } from './range-warning';
import { type ReductionProof, trustedPresolve } from './trusted-presolve';

export interface PlanOptions extends LaneOptions {
  readonly penalty?: PenaltyForm;
  readonly presolve: boolean;
  readonly timeLimit?: number;
  readonly workLimit?: number | null;
}

export interface Plan extends Pick<Prepared, 'problem' | 'stack' | 'isRestricted'> {
  /** How well `problem` is proved to stand for the model. By default, in floating point. */
  readonly reduction?: ReductionProof;
  readonly rangeWarning?: string;
  readonly guidance: Guidance;
  readonly lanes: readonly LanePlan[];
}

/** The strategy stage. There is no plan where the model is proved infeasible, and `proof` then says how. */
export function planModel(
  model: Model,
  options: PlanOptions,
): { strategy: Strategy; plan: Plan | null; proof?: ProofKind } {
  favourQuickCompilation(model.problem);
  // A run with a work limit must repeat exactly, whatever its time limit.
  const timeLimit = (options.workLimit ?? null) === null ? options.timeLimit : undefined;
  const { prepared: presolved, reduction } = trustedPresolve(model.problem, options.presolve, timeLimit);
  // Where presolve leaves nothing, the strategy is still told in terms of the user's model.
  const described = presolved?.problem.variableCount ? presolved.problem : model.problem;
  const structure = structureOf(described);
  const profile = profileOf(described, structure);
  const choice = chooseStrategy(profile, options.strategy);
  if (presolved === null) {
    const certificate: Certificate = { kind: 'none', reason: 'The theorems assume a feasible model.' };
    return {
      strategy: { ...choice, certificate },
      plan: null,
      proof: reduction === 'unproved' ? undefined : reduction,
    };
  }
  const { problem, stack, box, isRestricted } = presolved;
  const certificate = isRestricted
    ? GUESSED_BOUND
    : searchCertificate(model, box, choice.name, options.penalty ?? 'auto');
  const guidance = { structure: structureOf(problem), scaling: scale(problem) };
  const lanes = planLanes(described, profile, choice.name, options);
  return {
    strategy: { ...choice, certificate },
    plan: { problem, stack, guidance, lanes, isRestricted, reduction, rangeWarning: rangeWarning(model) },
  };
}
