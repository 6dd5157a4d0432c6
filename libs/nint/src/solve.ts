import type { JsonModel } from '@nint/formats';
import { InputError, type Model, withLimits } from '@nint/model';
import { compiledModel, type Instance, instanceOfModel, modelWithValues, problemFromJson } from '@nint/problems/kinds';
import {
  type CheckResult,
  checkValues,
  expectedOf,
  infoOf,
  type ModelInfo,
  runEmbedded,
  type SolveOptions,
  type SolveResult,
  type Values,
} from '@nint/runtime';
import type { SchedulingProblem } from './scheduling';

export function asInstance(model: Model | JsonModel | SchedulingProblem): Instance {
  if (typeof model === 'string')
    throw new InputError('expected a model, not a string; for a file, use solveFile or readModel');
  return typeof model === 'object' && model !== null && 'problem' in model
    ? instanceOfModel(model)
    : problemFromJson(model);
}

function asValues(values: Values): Values {
  const expected = expectedOf('start', values);
  if (expected) throw new InputError(`the values must be ${expected}`);
  return values;
}

/**
 * Solves a model from a reader, a JSON model, a roster or a commitment problem, on worker threads. A limit or an abort
 * still gives a result.
 */
export async function solve(
  model: Model | JsonModel | SchedulingProblem,
  options: SolveOptions = {},
): Promise<SolveResult> {
  const startedAt = performance.now();
  return runEmbedded({ source: { instance: withLimits(options.limits, () => asInstance(model)) }, options, startedAt });
}

/** Reads a problem's file, or a roster's folder, and solves it. The time limit and the signal hold during the reading too. */
export function solveFile(file: string, options: SolveOptions = {}): Promise<SolveResult> {
  return runEmbedded({ source: { file }, options });
}

/** Rounds a point's integers, repairs what that breaks, and solves for the continuous variables. */
export async function round(
  model: Model | JsonModel,
  point: Values,
  options: Pick<SolveOptions, 'timeLimit' | 'seed' | 'lp' | 'signal'> = {},
): Promise<SolveResult> {
  return runEmbedded({ source: { instance: asInstance(model) }, options, point: asValues(point) });
}

/** Verifies a solution against a model. A value that is left out is zero. */
export function check(model: Model | JsonModel, values: Values): CheckResult {
  return checkValues(modelWithValues(asInstance(model)), asValues(values));
}

/** A model's size, structure and magnitudes, and what presolve leaves of it. */
export function info(model: Model | JsonModel | SchedulingProblem): ModelInfo {
  return infoOf(compiledModel(asInstance(model)));
}
