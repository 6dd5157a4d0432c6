import { inUserSense, type Model, OBJECTIVE, type Sense, visitTerms } from '@nint/model';
import { parseModel } from './read';
import { ReadError } from './read-error';

/** Coefficients by `x`, by `x*y` with the names in alphabetical order, or by `1` for the constant. */
export type Terms = Record<string, number>;

/** A model by names, as a person would write it down, so that the order of its parts does not count. */
export interface Outline {
  sense: Sense;
  objective: Terms;
  rows: Record<string, [lower: number, terms: Terms, upper: number]>;
  bounds: Record<string, [lower: number, upper: number]>;
  integers: string[];
}

export function productKey(a: string, b: string): string {
  return [a, b].sort().join('*');
}

export function outlineOf({ problem, sense, variableNames: names, rowNames }: Model): Outline {
  const termsOf = (row: number, rowSense: Sense, constant: number): Terms => {
    const terms: [string, number][] = constant === 0 ? [] : [['1', constant]];
    visitTerms(problem, row, {
      linear: (j, value) => terms.push([names[j], value]),
      product: (a, b, value) => terms.push([productKey(names[a], names[b]), value]),
    });
    return Object.fromEntries(terms.map(([key, value]) => [key, inUserSense(rowSense, value)]));
  };
  return {
    sense,
    objective: termsOf(OBJECTIVE, sense, problem.offset),
    rows: Object.fromEntries(
      rowNames.map((name, i) => [name, [problem.rowLower[i], termsOf(i, 'min', 0), problem.rowUpper[i]]]),
    ),
    bounds: Object.fromEntries(names.map((name, j) => [name, [problem.lower[j], problem.upper[j]]])),
    integers: names.filter((_, j) => problem.integer[j] === 1).sort(),
  };
}

/** Reads `content` as a file called `name`. */
export async function read(name: string, content: string | Uint8Array): Promise<Outline & Pick<Model, 'warnings'>> {
  const model = await parseModel(content, { name });
  return { ...outlineOf(model), warnings: model.warnings };
}

/** The error of a reading that must fail at a place in its file. */
export async function refusal(reading: Promise<unknown>): Promise<ReadError> {
  try {
    await reading;
  } catch (error) {
    if (error instanceof ReadError) return error;
    throw error;
  }
  throw new Error('the file was read without an error');
}

/** What `refusal` must give, for `toMatchObject`. */
export function fault(file: string, line: number, word: string, cause: string): object {
  return { file, line, word, message: `${file}:${line}: ${cause}` };
}
