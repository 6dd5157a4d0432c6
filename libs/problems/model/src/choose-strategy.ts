import type { StrategyName } from '@nint/export';
import type { Profile } from '@nint/presolve';

interface Choice {
  readonly name: StrategyName;
  readonly reason: string;
}

const WHAT_IT_DOES: Record<StrategyName, string> = {
  linear: 'the search keeps the integers whole and penalises broken rows',
  binary: 'the search enforces the linear rows and penalises fractional integers',
  both: 'the search enforces only the bounds and penalises broken rows and fractional integers',
};

function strategyForExpressions(profile: Profile): [StrategyName, string] {
  if (!profile.hasContinuous) return ['linear', 'Every variable is an integer, and changing one affects few terms'];
  if (profile.hasIntegers && profile.hasRows && !profile.hasNonlinearRows) {
    return ['binary', 'The objective is nonlinear and the rows are linear'];
  }
  return ['both', 'The model is nonlinear in continuous variables, which suits Newton’s method'];
}

function strategyFor(profile: Profile): [StrategyName, string] {
  if (profile.hasExpressions) return strategyForExpressions(profile);
  const quadratic = profile.quadraticObjective || profile.quadraticRows;
  if (!profile.hasRows) return ['both', 'There are no rows, which suits a fast continuous search'];
  if (profile.hasContinuous && profile.variableBounds > 0) {
    return ['binary', 'Binaries switch other variables on and off, which an LP handles well'];
  }
  if (profile.hasContinuous && !quadratic) return ['binary', 'Linear rows tie continuous variables together'];
  if (profile.hasContinuous && !profile.quadraticRows)
    return ['binary', 'The objective is quadratic and the rows are linear'];
  if (profile.hasContinuous) return ['both', 'Quadratic rows on continuous variables do not fit an LP'];
  if (profile.packsOrCovers)
    return ['linear', 'The rows pack or cover items, and flipping one variable often repairs one'];
  if (quadratic && profile.hasAssignment) return ['linear', 'The rows form an assignment, which exchanges preserve'];
  if (quadratic) return ['linear', 'Every variable is an integer and an LP cannot represent the products'];
  return ['binary', 'The model is linear, and its LP relaxation guides the rounding'];
}

export function chooseStrategy(profile: Profile, wanted: StrategyName | 'auto'): Choice {
  const [name, cause] = wanted === 'auto' ? strategyFor(profile) : [wanted, 'This strategy was asked for'];
  return { name, reason: `${cause}, so ${WHAT_IT_DOES[name]}.` };
}
