import { quote } from '@nint/formats';
import type { Faults, TextFile } from '@nint/tables';
import { MAKESPAN_ONLY, type Mode, NEVER, NONE, type Resource, type Shop, type Task } from '../../shop';

/** A line of a public format, without its comment. */
export interface Line {
  /** From 1. */
  readonly number: number;
  readonly text: string;
  readonly words: readonly string[];
}

/** The lines that hold anything. */
export function linesOf({ text }: TextFile): Line[] {
  return text.split('\n').flatMap((whole, k) => {
    const line = whole.replace(/#.*|^```.*/, '').trim();
    return line === '' ? [] : [{ number: k + 1, text: line, words: line.split(/[\s,;]+/).filter(Boolean) }];
  });
}

export function beginsWithNumber({ text }: Line): boolean {
  return /^-?\d+([\s,;]|$)/.test(text);
}

/** Reads the numbers of a file's lines, and notes each fault with its line and its place in the line. */
export class NumberReader {
  constructor(
    readonly file: string,
    readonly faults: Faults,
  ) {}

  refuse(line: Line | undefined, cause: string, word?: number): void {
    const column = word === undefined ? '' : `, number ${word + 1}`;
    this.faults.add(() => `${this.file}${line ? `:${line.number}` : ''}${column}: ${cause}`);
  }

  /** A whole number within limits. A wrong one is noted, and read as the least. */
  whole(line: Line, word: number, what: string, least = 0, most = NEVER - 1): number {
    const text = line.words[word];
    const value = /^[+-]?\d+(\.0*)?$/.test(text ?? '') ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    const limits = `from ${least}${most < NEVER - 1 || value > most ? ` to ${most}` : ''}`;
    const found = text === undefined ? 'the line ends' : `found ${quote(text)}`;
    this.refuse(line, `expected ${what}, a whole number ${limits}, but ${found}`, word);
    return least;
  }
}

export function plainResource(id: string, capacity: number): Resource {
  return { id, capacity, calendar: NONE, setups: NONE, initialFamily: NONE, preparedFamily: NONE };
}

export function plainTask(id: string, job: number, modes: readonly Mode[]): Task {
  return { id, job, modes, family: NONE, pauses: false };
}

/** A shop with no dates and no setups, whose objective is the makespan. */
export function plainShop(
  name: string,
  jobIds: readonly string[],
  parts: Pick<Shop, 'tasks' | 'resources' | 'budgets'>,
  arcs: readonly (readonly [before: number, after: number])[],
  reader: NumberReader,
): Shop {
  const horizon = parts.tasks.reduce((sum, { modes }) => sum + Math.max(0, ...modes.map((mode) => mode.duration)), 0);
  if (horizon >= NEVER) reader.refuse(undefined, `the durations add up to ${horizon}, and the most is ${NEVER - 1}`);
  return {
    ...parts,
    ...{ name, horizon, families: [], breaks: [], closures: [], setups: [], weights: MAKESPAN_ONLY, frozenBefore: 0 },
    timeline: { tick: 'unit', timeZone: 'UTC' },
    jobs: jobIds.map((id) => ({ id, release: 0, due: NEVER, deadline: NEVER, priority: 1 })),
    precedences: arcs.map(([before, after]) => ({ before, after, minLag: 0, maxLag: NEVER })),
  };
}
