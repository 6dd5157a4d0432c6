import { availableParallelism } from 'node:os';
import { inspect } from 'node:util';
import { InputError, type Limits, limitsWith } from '@nint/model';
import type { Schedule, Settings } from '@nint/problems/common';
import type { Progress } from './result';

export type { Settings };

export const STRATEGIES = ['auto', 'linear', 'binary', 'both'] as const;
export const SCHEDULE_NAMES = ['adaptive', 'geometric'] as const;
export const PENALTY_FORMS = ['auto', 'squared', 'absolute'] as const;
export const LP_CHOICES = ['auto', 'glpk', 'highs'] as const;

export const DEFAULT_TIME_LIMIT = 30;
export const MAX_THREADS = 256;
const MAX_SOLUTIONS = 1000;

export interface SolveOptions extends Partial<Settings> {
  /** The values of an earlier solution, whole or in part. */
  readonly start?: Readonly<Record<string, number>>;
  /** For a roster or a commitment problem, an earlier schedule. It may break rules. */
  readonly startSchedule?: Schedule;
  /** Replaces some of the limits on input. A server keeps to its own. */
  readonly limits?: Partial<Limits>;
  /** Ends the solve, which then resolves with the best solution so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Gives `onProgress` the values, or the schedule, of each better solution. */
  readonly incumbentValues?: boolean;
}

type Rule = readonly [holds: (value: unknown) => boolean, expected: string];

const isPositive = (value: unknown): value is number => typeof value === 'number' && value > 0;
const isWholeIn = (value: unknown, least: number, most: number): boolean =>
  typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most;
const oneOf = (names: readonly string[]): Rule => [
  (value) => names.includes(value as string),
  `one of ${names.join(', ')}`,
];
const BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'true or false'];
const GAP: Rule = [(value) => typeof value === 'number' && value >= 0 && value < Infinity, 'a number from 0'];
const METHODS: Rule = [
  (value) => Array.isArray(value) && value.every((method) => typeof method === 'string' && method !== ''),
  'a list of the names of lanes',
];

const RULES: Record<keyof SolveOptions, Rule> = {
  timeLimit: [isPositive, 'a positive number of seconds'],
  workLimit: [(value) => value === null || (isPositive(value) && value < Infinity), 'a positive number'],
  seed: [(value) => isWholeIn(value, 0, Number.MAX_SAFE_INTEGER), 'a whole number from 0'],
  threads: [(value) => isWholeIn(value, 1, MAX_THREADS), `a whole number from 1 to ${MAX_THREADS}`],
  strategy: oneOf(STRATEGIES),
  schedule: oneOf(SCHEDULE_NAMES),
  penalty: oneOf(PENALTY_FORMS),
  penaltyOnly: BOOLEAN,
  lp: oneOf(LP_CHOICES),
  presolve: BOOLEAN,
  gap: GAP,
  absoluteGap: GAP,
  duals: BOOLEAN,
  solutions: [(value) => isWholeIn(value, 1, MAX_SOLUTIONS), `a whole number from 1 to ${MAX_SOLUTIONS}`],
  incumbentValues: BOOLEAN,
  lanes: METHODS,
  withoutLanes: METHODS,
  start: [
    (value) => typeof value === 'object' && value !== null && Object.values(value).every(Number.isFinite),
    'an object of names and finite numbers',
  ],
  startSchedule: [(value) => typeof value === 'object' && value !== null, 'the schedule of a result'],
  limits: [(value) => typeof value === 'object' && value !== null, 'an object of limits and numbers'],
  signal: [(value) => typeof (value as AbortSignal | null)?.aborted === 'boolean', 'an AbortSignal'],
  onProgress: [(value) => typeof value === 'function', 'a function'],
};

/** What an option should have been, or null if the value is good. */
export function expectedOf(option: keyof SolveOptions, value: unknown): string | null {
  const [holds, expected] = RULES[option];
  return holds(value) ? null : expected;
}

/** Checks the options, and fills in the defaults. */
export function settingsOf(options: SolveOptions): Settings {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name))
      throw new InputError(`unknown option "${name}"; the options are ${Object.keys(RULES).join(', ')}`);
    const expected = value === undefined ? null : expectedOf(name as keyof SolveOptions, value);
    if (expected)
      throw new InputError(`the option ${name} must be ${expected}, not ${inspect(value, { maxStringLength: 40 })}`);
  }
  limitsWith(options.limits);
  const workLimit = options.workLimit ?? null;
  return {
    timeLimit: options.timeLimit ?? (workLimit === null ? DEFAULT_TIME_LIMIT : Infinity),
    workLimit,
    seed: options.seed ?? 1,
    threads: options.threads ?? (workLimit === null ? Math.min(availableParallelism(), MAX_THREADS) : 1),
    strategy: options.strategy ?? 'auto',
    schedule: options.schedule ?? 'adaptive',
    penalty: options.penalty ?? 'auto',
    penaltyOnly: options.penaltyOnly ?? false,
    lp: options.lp ?? 'auto',
    presolve: options.presolve ?? true,
    ...(options.gap !== undefined && { gap: options.gap }),
    ...(options.absoluteGap !== undefined && { absoluteGap: options.absoluteGap }),
    ...(options.duals && { duals: true }),
    ...(options.solutions !== undefined && { solutions: options.solutions }),
    ...(options.lanes?.length && { lanes: options.lanes }),
    ...(options.withoutLanes?.length && { withoutLanes: options.withoutLanes }),
  };
}
