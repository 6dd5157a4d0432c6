import type { JsonConstraint, JsonModel, JsonSet, JsonTerms, JsonVariable } from '@nint/formats';
import type { ModelSummary } from '@nint/jobs';
import { enumOf, optionalWordOf, wordOf } from './enums';
import * as wire from './wire';

function termsOf({ expression, linear, quadratic, constant }: wire.Objective | wire.Constraint): JsonTerms {
  return {
    expression: expression || undefined,
    linear: Object.fromEntries(linear),
    quadratic: quadratic.map(({ first, second, coefficient }) => [first, second, coefficient]),
    constant,
  };
}

/** A typed model has the fields of a JSON one, so the JSON reader's checks and paths serve it too. */
export function modelFromWire({ name, variables, objective, constraints, sos }: wire.Model): JsonModel {
  return {
    name: name || undefined,
    variables: variables.map((variable, k) => ({
      ...variable,
      type: optionalWordOf(wire.VariableType, variable.type, `variables[${k}].type`)?.replace(
        '_',
        '-',
      ) as JsonVariable['type'],
    })),
    objective: objective && {
      sense: optionalWordOf(wire.Sense, objective.sense, 'objective.sense'),
      ...termsOf(objective),
    },
    constraints: constraints.map((row) => ({
      name: row.name || undefined,
      lower: row.lower,
      upper: row.upper,
      ...termsOf(row),
      indicator: row.indicator as JsonConstraint['indicator'],
    })),
    sos: sos.map((set) => ({
      name: set.name || undefined,
      type: set.type as JsonSet['type'],
      variables: set.variables,
      weights: set.weights.length > 0 ? set.weights : undefined,
    })),
  };
}

export function summaryToWire(summary: ModelSummary): wire.ModelSummary {
  return { ...summary, sense: enumOf(wire.Sense, summary.sense), kind: enumOf(wire.ProblemKind, summary.kind) };
}

export function summaryFromWire(summary: wire.ModelSummary): ModelSummary {
  return {
    ...summary,
    sense: wordOf(wire.Sense, summary.sense, 'summary.sense'),
    kind: wordOf(wire.ProblemKind, summary.kind, 'summary.kind'),
  };
}
