import {
  hasExpressionIn,
  inUserSense,
  isBinary,
  type Model,
  NO_LOGIC,
  OBJECTIVE,
  statedBounds,
  visitTerms,
} from '@nint/model';
import { ExpressionWriter } from '../expression/write-expression';
import { Names } from '../write/names';
import type { Writing } from '../write/writing';
import type { JsonModel, JsonTerms, JsonVariable } from './json-model';

const finite = (side: number): number | null => (Number.isFinite(side) ? side : null);

function variablesOf({ variableNames, problem }: Model): JsonVariable[] {
  const { lower, upper } = statedBounds(problem);
  const semis = new Set(problem.logic?.semis.map(({ variable }) => variable));
  return variableNames.map((name, j) => {
    if (isBinary(problem, j) && !semis.has(j)) return { name, type: 'binary' };
    const kind = problem.integer[j] ? 'integer' : 'continuous';
    return { name, type: semis.has(j) ? `semi-${kind}` : kind, lower: finite(lower[j]), upper: finite(upper[j]) };
  });
}

/** A model as JSON holds it. */
export function modelToJson(model: Model): JsonModel {
  const { name, sense, variableNames, rowNames, problem } = model;
  const { sets, indicators } = problem.logic ?? NO_LOGIC;
  const { rowLower, rowUpper } = statedBounds(problem);
  const conditions = new Map(
    indicators.map(({ row, variable, value }) => [row, { variable: variableNames[variable], value }]),
  );
  // A constant goes back into the expression that it came from, and the row's tolerance with it.
  const constantOf = (row: number): number => (hasExpressionIn(problem, row) && problem.rowConstant?.[row]) || 0;
  const termsOf = (row: number): JsonTerms => {
    const signed = (c: number): number => (row === OBJECTIVE ? inUserSense(sense, c) : c);
    const linear: [string, number][] = [];
    const quadratic: [string, string, number][] = [];
    const writer = new ExpressionWriter(variableNames);
    visitTerms(problem, row, {
      expression: (weight, nodes, root) => writer.addTerm(signed(weight), nodes, root),
      linear: (j, c) => linear.push([variableNames[j], signed(c)]),
      product: (a, b, c) => quadratic.push([variableNames[a], variableNames[b], signed(c)]),
    });
    writer.addConstant(constantOf(row));
    return {
      ...(writer.text !== '' && { expression: writer.text }),
      linear: Object.fromEntries(linear),
      ...(quadratic.length > 0 && { quadratic }),
    };
  };
  return {
    formatVersion: 1,
    name,
    variables: variablesOf(model),
    objective: { sense, ...termsOf(OBJECTIVE), constant: inUserSense(sense, problem.offset) },
    constraints: rowNames.map((row, i) => ({
      name: row || undefined,
      ...termsOf(i),
      lower: finite(rowLower[i] + constantOf(i)),
      upper: finite(rowUpper[i] + constantOf(i)),
      ...(conditions.has(i) && { indicator: conditions.get(i) }),
    })),
    ...(sets.length > 0 && {
      sos: sets.map((set) => ({ ...set, variables: set.variables.map((j) => variableNames[j]) })),
    }),
  };
}

/** Each variable, constraint and set has a line of its own. */
function* linesOf(document: JsonModel): Generator<string, void> {
  const entries: [string, unknown][] = Object.entries(document);
  const comma = (k: number, list: unknown[]): string => (k + 1 < list.length ? ',' : '');
  yield '{';
  for (const [at, [key, value]] of entries.entries()) {
    if (Array.isArray(value) && value.length > 0) {
      yield `  "${key}": [`;
      for (const [k, item] of value.entries()) yield `    ${JSON.stringify(item)}${comma(k, value)}`;
      yield `  ]${comma(at, entries)}`;
    } else {
      yield `  "${key}": ${JSON.stringify(value)}${comma(at, entries)}`;
    }
  }
  yield '}';
}

/** JSON holds any name, but a variable's must be its own. */
export function writeJson(model: Model): Writing {
  const names = new Names(model.variableNames, (name) => name || '_');
  const warnings = names.changes.length > 0 ? ['Variables that shared a name have a number after it.'] : [];
  return { lines: linesOf(modelToJson({ ...model, variableNames: names.list })), warnings };
}
