// A model does not say which variables are its decisions, and which only measure them. Each rule here is one guess.
// Keeping a solution's decisions must leave the measures free, or no neighbour can be better.
import { type IndexedProblem, isBinary, variablesWhere } from '@nint/model';

export interface Decisions {
  readonly name: string;
  readonly variables: Int32Array;
  /** Whether only their ones are kept. The zeros then stay open, as the places that a freed choice can move to. */
  readonly keepsOnlyOnes: boolean;
}

/** The binaries of rows that ask for a number of them, such as a time for a lesson or a crew for a trip. */
function demandedBinaries(problem: IndexedProblem): Int32Array {
  const { start, index, value } = problem.rows;
  const isDemanded = new Uint8Array(problem.variableCount);
  for (let i = 0; i < problem.rowCount; i++) {
    const unit = value[start[i]];
    if (!((unit > 0 ? problem.rowLower[i] : problem.rowUpper[i]) / unit > 0) || start[i + 1] - start[i] < 3) continue;
    let k = start[i];
    while (k < start[i + 1] && value[k] === unit && isBinary(problem, index[k])) k++;
    if (k === start[i + 1]) for (k = start[i]; k < start[i + 1]; k++) isDemanded[index[k]] = 1;
  }
  return variablesWhere(problem, (j) => isDemanded[j] === 1);
}

/** A class with fewer variables than this decides too little. */
const MIN_VARIABLES = 8;

export function decisionsOf(problem: IndexedProblem, isSearched: (variable: number) => boolean): Decisions[] {
  const where = (holds: (j: number) => boolean): Int32Array => variablesWhere(problem, holds);
  const binary = (j: number): boolean => isBinary(problem, j);
  const isFree = (j: number): boolean => problem.cost[j] === 0;
  const guesses: Decisions[] = [
    { name: 'choices', variables: demandedBinaries(problem), keepsOnlyOnes: true },
    { name: 'ones', variables: where(binary), keepsOnlyOnes: true },
    { name: 'binaries without a cost', variables: where((j) => binary(j) && isFree(j)), keepsOnlyOnes: false },
    { name: 'amounts', variables: where((j) => isSearched(j) && !binary(j)), keepsOnlyOnes: false },
    { name: 'integers', variables: where((j) => problem.integer[j] === 1), keepsOnlyOnes: false },
  ];
  const isRepeat = ({ variables, keepsOnlyOnes }: Decisions, k: number): boolean =>
    guesses
      .slice(0, k)
      .some((other) => other.keepsOnlyOnes === keepsOnlyOnes && other.variables.length === variables.length);
  const distinct = guesses.filter((guess, k) => guess.variables.length >= MIN_VARIABLES && !isRepeat(guess, k));
  return distinct.length > 0 ? distinct : guesses.slice(-1);
}
