// Machines and projects as plain data. Times are whole ticks from the start of the plan, and references are indices.

export const NONE = -1;
/** Later than any moment of a plan. Two of these still add up within 32 bits. */
export const NEVER = 1_000_000_000;

/** So many units of a resource while a task runs, or of a budget for good. */
export interface Demand {
  readonly of: number;
  readonly units: number;
}

export interface Mode {
  /** In working time. A mode of no duration holds no resource. */
  readonly duration: number;
  readonly holds: readonly Demand[];
  readonly spends: readonly Demand[];
  readonly cost: number;
}

export interface Slot {
  readonly start: number;
  readonly mode: number;
}

/** The start that a task must have, the modes that it may take, or both. */
export interface Pin {
  readonly start?: number;
  readonly modes?: readonly number[];
}

export function pinAt({ start, mode }: Slot): Pin {
  return { start, modes: [mode] };
}

export interface Task {
  readonly id: string;
  readonly name?: string;
  readonly job: number;
  readonly modes: readonly Mode[];
  /** NONE needs no setup, and leaves none to the next task. */
  readonly family: number;
  /** Whether it pauses over a break. If not, it may not span one. */
  readonly pauses: boolean;
  /** Where the running schedule has it. */
  readonly published?: Slot;
  /** Whether it began before the frozen moment, and so stays as published. */
  readonly isFrozen?: boolean;
  /** What the planner has fixed. */
  readonly pin?: Pin;
}

export interface Job {
  readonly id: string;
  readonly name?: string;
  readonly release: number;
  /** NEVER where there is none. */
  readonly due: number;
  readonly deadline: number;
  readonly priority: number;
}

/** The lags count the time that passes from the end of `before` to the start of `after`. */
export interface Precedence {
  readonly before: number;
  readonly after: number;
  readonly minLag: number;
  /** NEVER where there is none. */
  readonly maxLag: number;
}

export interface Resource {
  readonly id: string;
  readonly name?: string;
  /** 1 for a machine or a worker. */
  readonly capacity: number;
  /** Its entry of `breaks`; NONE if it is always open. */
  readonly calendar: number;
  /** Its entry of `setups`, or NONE. */
  readonly setups: number;
  /** What it is set up for at the start. */
  readonly initialFamily: number;
  /** The family whose setup may have begun before the frozen moment. */
  readonly preparedFamily: number;
}

export interface Budget {
  readonly id: string;
  readonly limit: number;
}

/** A named break, such as a holiday, for explanations. The calendars hold it already. */
export interface Closure {
  readonly resources: readonly number[];
  readonly from: number;
  readonly to: number;
  readonly reason: string;
}

/** The objective. Those that weigh time do so by the tick. */
export interface Weights {
  readonly makespan: number;
  readonly tardiness: number;
  readonly lateJobs: number;
  readonly flowTime: number;
  readonly setupTime: number;
  readonly modeCost: number;
  readonly change: number;
}

/** What a tick is, and where the plan has dates, when tick 0 is. */
export interface Timeline {
  readonly tick: 'unit' | 'minute' | 'day';
  /** The local date and time of tick 0, such as "2027-03-01T06:00". */
  readonly start?: string;
  readonly timeZone: string;
}

export interface Shop {
  readonly name: string;
  readonly timeline: Timeline;
  /** The ticks that a bare number of time counts in its tables. By default 1. */
  readonly unit?: number;
  /** Every task ends by then. */
  readonly horizon: number;
  readonly jobs: readonly Job[];
  readonly tasks: readonly Task[];
  /** They have no cycle. */
  readonly precedences: readonly Precedence[];
  readonly resources: readonly Resource[];
  readonly budgets: readonly Budget[];
  readonly families: readonly string[];
  /** For each calendar, the starts and ends of its breaks in turn, ascending. */
  readonly breaks: readonly Int32Array[];
  readonly closures: readonly Closure[];
  /** Square tables of setup times, with a row for each family that a machine comes from. */
  readonly setups: readonly Int32Array[];
  readonly weights: Weights;
  /** Nothing new starts before this moment. */
  readonly frozenBefore: number;
}

/** A start and a mode for each task. */
export interface Placement {
  readonly starts: Int32Array;
  readonly modes: Int32Array;
}

export const MAKESPAN_ONLY: Weights = {
  makespan: 1,
  tardiness: 0,
  lateJobs: 0,
  flowTime: 0,
  setupTime: 0,
  modeCost: 0,
  change: 0,
};

/** A schedule travels as a point: the starts, and then the modes. */
export function pointOf({ starts, modes }: Placement): Float64Array {
  const x = new Float64Array(2 * starts.length);
  x.set(starts);
  x.set(modes, starts.length);
  return x;
}

/** Null if the point is no schedule of this shop at all. */
export function placementAt({ tasks }: Shop, x: Float64Array): Placement | null {
  const count = tasks.length;
  const fits = (value: number, k: number): boolean =>
    Number.isInteger(value) && value >= 0 && value < (k < count ? NEVER : tasks[k - count].modes.length);
  if (x.length !== 2 * count || !x.every(fits)) return null;
  return { starts: new Int32Array(x.subarray(0, count)), modes: new Int32Array(x.subarray(count)) };
}

/** What a function makes of a shop, worked out once. */
export function perShop<T>(make: (shop: Shop) => T): (shop: Shop) => T {
  const made = new WeakMap<Shop, T>();
  return (shop) => {
    if (!made.has(shop)) made.set(shop, make(shop));
    return made.get(shop) as T;
  };
}
