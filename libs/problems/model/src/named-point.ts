import { InputError, type Model } from '@nint/model';
import type { Start, StartOptions, Values } from '@nint/problems/common';

/** At most this many names are listed in a message. */
const NAMES_SHOWN = 3;

/** The values in the model's order, with `missing` for those not given; and a phrase on any names that it lacks. */
function pointOf(model: Model, values: Values, missing: number): { x: Float64Array; strangers: string | null } {
  const x = Float64Array.from(model.variableNames, (name) => (Object.hasOwn(values, name) ? values[name] : missing));
  const known = new Set(model.variableNames);
  const unknown = Object.keys(values).filter((name) => !known.has(name));
  if (unknown.length === 0) return { x, strangers: null };
  const shown = unknown.slice(0, NAMES_SHOWN).map((name) => JSON.stringify(name));
  const more = unknown.length > NAMES_SHOWN ? ` and ${unknown.length - NAMES_SHOWN} more` : '';
  return { x, strangers: `the model has no variable named ${shown.join(', ')}${more}` };
}

/** A point in which a value that is left out is zero, and an unknown name is an error. */
export function wholePointOf(model: Model, values: Values): Float64Array {
  const { x, strangers } = pointOf(model, values, 0);
  if (strangers) throw new InputError(strangers);
  return x;
}

/** An earlier solution in the model's order, with NaN for each value that is not given; and any warning about it. */
export function startOf(model: Model, { start, startSchedule, point }: StartOptions): Start | null {
  if (startSchedule) throw new InputError('the start is a schedule, but a model takes "values"');
  if (point) return { x: wholePointOf(model, point), warnings: [] };
  if (!start) return model.start ? { x: model.start, warnings: [] } : null;
  const { x, strangers } = pointOf(model, start, NaN);
  return { x, warnings: strangers ? [`Part of the start was passed over: ${strangers}.`] : [] };
}

/** Adding zero turns −0 into 0. */
export function valuesOf(variableNames: readonly string[], x: Float64Array): Record<string, number> {
  return Object.fromEntries(variableNames.map((name, j) => [name, x[j] + 0]));
}
