// The limits on input. They are ambient, so that a reader at any depth can check one without being handed it.
import { AsyncLocalStorage } from 'node:async_hooks';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { InputError } from './input-error';

export interface Limits {
  /** The length of a file, as it is stored. */
  readonly bytes: number;
  /** The length of a compressed file's content. */
  readonly unpackedBytes: number;
  readonly variables: number;
  readonly rows: number;
  /** The linear and quadratic terms of the rows, the products of the objective, and the members of SOS sets. */
  readonly nonzeros: number;
  /** The days of a roster, or the periods of a commitment problem. */
  readonly horizon: number;
  /** How deeply an expression nests. */
  readonly expressionDepth: number;
}

export type LimitName = keyof Limits;

/** Input with names of ordinary length that crosses one of these is refused within 2 GiB of memory. */
export const DEFAULT_LIMITS: Limits = {
  bytes: 2 ** 30,
  unpackedBytes: 2 ** 31,
  variables: 5_000_000,
  rows: 5_000_000,
  nonzeros: 25_000_000,
  horizon: 10_000,
  expressionDepth: 200,
};

const LARGEST_INDEX = 2 ** 31 - 1;

/** The most that each can be set to: indices have 32 bits, and expressions are walked on the call stack. */
export const HIGHEST_LIMITS: Limits = {
  bytes: Number.MAX_SAFE_INTEGER,
  unpackedBytes: Number.MAX_SAFE_INTEGER,
  variables: LARGEST_INDEX,
  rows: LARGEST_INDEX,
  nonzeros: LARGEST_INDEX,
  horizon: LARGEST_INDEX,
  expressionDepth: 1000,
};

export const LIMIT_NAMES = Object.keys(DEFAULT_LIMITS) as LimitName[];

export const LIMIT_UNITS: Record<LimitName, string> = {
  bytes: 'bytes',
  unpackedBytes: 'unpacked bytes',
  variables: 'variables',
  rows: 'rows',
  nonzeros: 'nonzeros',
  horizon: 'days or periods',
  expressionDepth: 'levels of nesting',
};

const PROCESS_KEY = 'nint.limits';
const scoped = new AsyncLocalStorage<Limits>();

/** Input that is past a limit. The services answer it with RESOURCE_EXHAUSTED. */
export class LimitError extends InputError {
  override readonly name: string = 'LimitError';
}

export function currentLimits(): Limits {
  return scoped.getStore() ?? (getEnvironmentData(PROCESS_KEY) as Limits | undefined) ?? DEFAULT_LIMITS;
}

/** The limits in force, with some of them replaced. */
export function limitsWith(given: Partial<Limits> = {}): Limits {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined) as [LimitName, number][];
  for (const [name, value] of entries) {
    if (!LIMIT_NAMES.includes(name)) {
      throw new InputError(`unknown limit "${name}"; the limits are ${LIMIT_NAMES.join(', ')}`);
    }
    if (!Number.isInteger(value) || value < 1 || value > HIGHEST_LIMITS[name]) {
      throw new InputError(`the limit ${name} must be a whole number from 1 to ${HIGHEST_LIMITS[name]}`);
    }
  }
  return { ...currentLimits(), ...Object.fromEntries(entries) };
}

/** Holds for this thread, and for every thread that is started from it afterwards. */
export function setProcessLimits(given: Partial<Limits>): void {
  setEnvironmentData(PROCESS_KEY, limitsWith(given));
}

/** Holds for one call and all that it awaits, and not for other calls that run meanwhile. */
export function withLimits<T>(given: Partial<Limits> | undefined, call: () => T): T {
  return given === undefined ? call() : scoped.run(limitsWith(given), call);
}

export function limitFlag(name: LimitName): string {
  return `--max-${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** `place` is a file with its line, or a path in JSON. Leave `amount` out where only the crossing is known. */
export function pastLimit(name: LimitName, place: string, amount?: number): LimitError {
  const [limit, unit] = [currentLimits()[name], LIMIT_UNITS[name]];
  const cause =
    amount === undefined ? `more than the limit of ${limit} ${unit}` : `${amount} ${unit}, but the limit is ${limit}`;
  return new LimitError(`${place}: ${cause}; ${limitFlag(name)} raises it`);
}

export function checkLimit(name: LimitName, amount: number, place: string): void {
  if (amount > currentLimits()[name]) throw pastLimit(name, place, amount);
}
