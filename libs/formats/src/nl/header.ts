import { quote } from '../read-error';
import type { TextScanner } from './scanner';

/** What the ten lines at the top of an .nl file say. */
export interface NlHeader {
  readonly isBinary: boolean;
  readonly isLittleEndian: boolean;
  /** The numbers after the first letter, beginning with their count. A .sol file repeats them. */
  readonly options: readonly number[];
  readonly variables: number;
  readonly rows: number;
  readonly objectives: number;
  readonly definedVariables: number;
  readonly rowEntries: number;
  readonly objectiveEntries: number;
  /** Runs of variables, each from its first up to its end. */
  readonly integers: readonly (readonly [from: number, to: number])[];
  readonly binaries: readonly [from: number, to: number];
}

/** The header's code for big-endian IEEE arithmetic. */
const BIG_ENDIAN = 2;
/** The fewest numbers on each of lines 2 to 10. */
const LINE_LENGTHS = [3, 2, 2, 2, 2, 2, 2, 2, 5];

/** The first two lines are enough to tell. */
export function isBinaryNl(opening: string): boolean {
  return /^b\d[-+\d.e \t]*(?:#.*)?\r?\n\s*\d+[ \t]+\d+[ \t]+\d+/.test(opening);
}

export function readHeader(scanner: TextScanner): NlHeader {
  const [first, ...others] = scanner.headerLine();
  const options = [first.slice(1), ...others].map(Number);
  if (!/^[gb]\d*$/.test(first) || options.some(Number.isNaN)) {
    throw scanner.fault(first, `an .nl file starts with "g" or "b" and some numbers, not with ${quote(first)}`);
  }
  const [sizes, , , nonlinear, arithmetic, discrete, entries, , defined] = LINE_LENGTHS.map((least) => {
    const words = scanner.headerLine();
    const bad = words.find((word) => !/^-?\d+$/.test(word));
    if (bad === undefined && words.length >= least) return words.map((word) => Math.max(0, Number(word)));
    throw scanner.fault(bad ?? '', `this line of the header must hold at least ${least} whole numbers`);
  });
  const [variables, rows, objectives] = sizes;
  const [inRows, inObjectives, inBoth = 0] = nonlinear;
  const [binaries, generals, wholeInBoth = 0, wholeInRows = 0, wholeInObjectives = 0] = discrete;
  const lastOf = (end: number, count: number): [number, number] => [end - count, end];
  // The integers come last in each of the three blocks of nonlinear variables, and last of all.
  const integers = [
    lastOf(inBoth, wholeInBoth),
    lastOf(inRows, wholeInRows),
    lastOf(Math.max(inRows, inObjectives), wholeInObjectives),
    lastOf(variables, binaries + generals),
  ];
  if (integers.some(([from, to]) => from < 0 || to > variables)) {
    throw scanner.fault('', `the header's counts of integer and nonlinear variables do not fit ${variables} variables`);
  }
  return {
    isBinary: first.startsWith('b'),
    isLittleEndian: arithmetic[2] !== BIG_ENDIAN,
    options,
    variables,
    rows,
    objectives,
    definedVariables: defined.reduce((sum, count) => sum + count),
    rowEntries: entries[0],
    objectiveEntries: entries[1],
    integers,
    binaries: lastOf(variables - generals, binaries),
  };
}
