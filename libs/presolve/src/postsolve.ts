import { clamp, expandPoint, lineDot, lineLength, type Problem, projectPoint, rowActivity } from '@nint/model';
import { withHelpers } from './logic/helpers';
import { type PostsolveStack, STEP_PARAMETERS, StepKind, type Steps } from './postsolve-stack';

/** A value this close to an integer is that integer. */
const WHOLE = 1e-6;

/** The nearest value between two limits; a whole one if there is any, so that a relaxed point keeps its fractions. */
function nearestWhole(value: number, low: number, high: number): number {
  const least = Math.ceil(low - WHOLE);
  const most = Math.floor(high + WHOLE);
  return least <= most ? clamp(value, least, most) : clamp(value, low, high);
}

function undo(original: Problem, { kind, variable, parameters: p, terms }: Steps, step: number, x: Float64Array): void {
  const j = variable[step];
  const at = STEP_PARAMETERS * step;
  switch (kind[step] as StepKind) {
    case StepKind.RowSlack: {
      x[j] = 0;
      const value = (original.rowUpper[p[at]] - rowActivity(original, p[at], x)) / p[at + 1];
      x[j] = clamp(value, original.lower[j], original.upper[j]) + 0;
      break;
    }
    case StepKind.Solve:
    case StepKind.SolveInteger: {
      const rest = lineDot(terms, step, x);
      const nearest = (kind[step] as StepKind) === StepKind.Solve ? clamp : nearestWhole;
      x[j] = clamp(nearest(x[j], p[at] - rest, p[at + 1] - rest), p[at + 2], p[at + 3]) + 0;
      break;
    }
    case StepKind.Merge: {
      // y stays as near to zero as the bounds of x allow.
      const k = terms.index[terms.start[step]];
      const factor = terms.value[terms.start[step]];
      const least = (x[j] - p[factor > 0 ? at + 1 : at]) / factor;
      const most = (x[j] - p[factor > 0 ? at : at + 1]) / factor;
      x[k] = clamp(clamp(0, least, most), p[at + 2], p[at + 3]) + 0;
      x[j] = clamp(x[j] - factor * x[k], p[at], p[at + 1]) + 0;
      break;
    }
    case StepKind.Translate:
      x[j] += p[at];
      break;
    default:
    // The other steps only removed points.
  }
}

function redo({ kind, variable, parameters: p, terms }: Steps, step: number, x: Float64Array): void {
  const j = variable[step];
  const at = STEP_PARAMETERS * step;
  const first = terms.start[step];
  switch (kind[step] as StepKind) {
    case StepKind.Solve:
    case StepKind.SolveInteger:
      // A partial point may give only the variable that an equation in two variables removed.
      if (lineLength(terms, step) === 1 && p[at] === p[at + 1] && Number.isNaN(x[terms.index[first]]))
        x[terms.index[first]] = (p[at] - x[j]) / terms.value[first] + 0;
      break;
    case StepKind.Merge:
      x[j] += lineDot(terms, step, x);
      break;
    case StepKind.Translate:
      x[j] -= p[at];
      break;
    case StepKind.Clamp:
      x[j] = clamp(x[j], p[at], p[at + 1]);
      break;
    case StepKind.Round:
      x[j] = p[at] * Math.ceil(p[at] * x[j] - WHOLE) + 0;
      break;
    case StepKind.Exchange: {
      const amount = Math.min(p[at] - x[j], x[terms.index[first]] - p[at + 1]);
      if (amount > 0) x[j] += amount;
      break;
    }
    default:
  }
}

/** The original's point for a point of the presolved problem. A solution gives a solution with the same objective. */
export function postsolve(original: Problem, stack: PostsolveStack, x: Float64Array): Float64Array {
  const full = expandPoint(stack, x);
  for (let step = stack.steps.kind.length - 1; step >= 0; step--) undo(original, stack.steps, step, full);
  return stack.logic ? full.slice(0, original.variableCount) : full;
}

/**
 * The presolved problem's point for a point of the original. A solution gives a solution that is no worse, even if
 * presolve has cut it off. NaN stands for any value.
 */
export function presolvePoint(stack: PostsolveStack, point: Float64Array): Float64Array {
  const full = stack.logic ? withHelpers(stack.logic, point) : point.slice();
  for (let step = 0; step < stack.steps.kind.length; step++) redo(stack.steps, step, full);
  return projectPoint(stack, full);
}
