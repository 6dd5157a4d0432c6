import type { StrategyName } from '@nint/export';
import type { Profile } from '@nint/presolve';

interface Choice {
  readonly name: StrategyName;
  readonly reason: string;
}

const WHAT_IT_DOES: Record<StrategyName, string> = {
  linear: 'the integers stay whole and the rows are penalised',
  binary: 'the linear rows stay in an LP and fractions are penalised',
  both: 'only the bounds stay and everything else is penalised',
};

function strategyForExpressions(profile: Profile): [StrategyName, string] {
  if (!profile.hasContinuous) return ['linear', 'Every variable is an integer, and a step changes few terms'];
  if (profile.hasIntegers && profile.hasRows && !profile.hasNonlinearRows) {
    return ['binary', 'The objective is nonlinear over a polytope'];
  }
  return ['both', 'The model has expressions in continuous variables, which Newton steps descend quickly'];
}

function strategyFor(profile: Profile): [StrategyName, string] {
  if (profile.hasExpressions) return strategyForExpressions(profile);
  const quadratic = profile.quadraticObjective || profile.quadraticRows;
  if (!profile.hasRows) return ['both', 'There are no rows, and a box suits a vectorised continuous search'];
  if (profile.hasContinuous && profile.variableBounds > 0) {
    return ['binary', 'Binaries switch other variables on and off, which an LP handles well'];
  }
  if (profile.hasContinuous && !quadratic) return ['binary', 'Linear rows tie continuous variables together'];
  if (profile.hasContinuous && !profile.quadraticRows) return ['binary', 'The objective is quadratic over a polytope'];
  if (profile.hasContinuous) return ['both', 'Quadratic rows on continuous variables do not fit an LP'];
  if (profile.packsOrCovers) return ['linear', 'The rows pack or cover, which single flips repair quickly'];
  if (quadratic && profile.hasAssignment) return ['linear', 'The rows form an assignment, which exchanges preserve'];
  if (quadratic) return ['linear', 'Every variable is an integer and an LP cannot see the products'];
  return ['binary', 'The model is linear, and its LP relaxation guides the rounding'];
}

export function chooseStrategy(profile: Profile, wanted: StrategyName | 'auto'): Choice {
  const [name, cause] = wanted === 'auto' ? strategyFor(profile) : [wanted, 'It was asked for'];
  return { name, reason: `${cause}, so ${WHAT_IT_DOES[name]}.` };
}
