import { inUserSense, isBinary, type Model, OBJECTIVE, visitTerms } from '@nint/model';
import type { JsonModel, JsonTerms } from './json-model';

/** A model as JSON holds it. */
export function modelToJson({ name, sense, variableNames, rowNames, problem }: Model): JsonModel {
  const finite = (side: number): number | null => (Number.isFinite(side) ? side : null);
  const termsOf = (row: number): JsonTerms => {
    const signed = (c: number): number => (row === OBJECTIVE ? inUserSense(sense, c) : c);
    const linear: [string, number][] = [];
    const quadratic: [string, string, number][] = [];
    visitTerms(problem, row, {
      linear: (j, c) => linear.push([variableNames[j], signed(c)]),
      product: (a, b, c) => quadratic.push([variableNames[a], variableNames[b], signed(c)]),
    });
    return { linear: Object.fromEntries(linear), ...(quadratic.length > 0 && { quadratic }) };
  };
  return {
    formatVersion: 1,
    name,
    variables: variableNames.map((variable, j) =>
      isBinary(problem, j)
        ? { name: variable, type: 'binary' }
        : {
            name: variable,
            type: problem.integer[j] ? 'integer' : 'continuous',
            lower: finite(problem.lower[j]),
            upper: finite(problem.upper[j]),
          },
    ),
    objective: { sense, ...termsOf(OBJECTIVE), constant: inUserSense(sense, problem.offset) },
    constraints: rowNames.map((row, i) => ({
      name: row,
      ...termsOf(i),
      lower: finite(problem.rowLower[i]),
      upper: finite(problem.rowUpper[i]),
    })),
  };
}
