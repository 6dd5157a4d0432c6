import type { SolveOptions } from '@nint/runtime';
import { enumOf, optionalWordOf } from './enums';
import { scheduleFromWire, scheduleToWire } from './kinds';
import * as wire from './wire';

/** The options of a solve that are data, and so can travel. */
export type PlainOptions = Omit<SolveOptions, 'signal' | 'onProgress' | 'incumbentValues'>;

export function optionsToWire(options: PlainOptions): wire.SolveOptions {
  return {
    timeLimitSeconds: options.timeLimit,
    seed: options.seed,
    workLimit: options.workLimit ?? undefined,
    threads: options.threads,
    strategy: enumOf(wire.StrategyName, options.strategy),
    schedule: enumOf(wire.WeightSchedule, options.schedule),
    penalty: enumOf(wire.PenaltyForm, options.penalty),
    penaltyOnly: options.penaltyOnly ?? false,
    lp: enumOf(wire.LpEngine, options.lp),
    skipPresolve: options.presolve === false,
    gap: options.gap,
    absoluteGap: options.absoluteGap,
    duals: options.duals ?? false,
    solutions: options.solutions,
    lanes: [...(options.lanes ?? [])],
    withoutLanes: [...(options.withoutLanes ?? [])],
    start: new Map(Object.entries(options.start ?? {})),
    startSchedule: scheduleToWire(options.startSchedule),
  };
}

export function optionsFromWire(options: wire.SolveOptions = wire.SolveOptions.create()): PlainOptions {
  return {
    timeLimit: options.timeLimitSeconds,
    seed: options.seed,
    workLimit: options.workLimit,
    threads: options.threads,
    strategy: optionalWordOf(wire.StrategyName, options.strategy, 'options.strategy'),
    schedule: optionalWordOf(wire.WeightSchedule, options.schedule, 'options.schedule'),
    penalty: optionalWordOf(wire.PenaltyForm, options.penalty, 'options.penalty'),
    penaltyOnly: options.penaltyOnly,
    lp: optionalWordOf(wire.LpEngine, options.lp, 'options.lp'),
    presolve: !options.skipPresolve,
    gap: options.gap,
    absoluteGap: options.absoluteGap,
    duals: options.duals,
    solutions: options.solutions,
    lanes: options.lanes,
    withoutLanes: options.withoutLanes,
    start: options.start.size > 0 ? Object.fromEntries(options.start) : undefined,
    startSchedule: options.startSchedule && scheduleFromWire(options.startSchedule),
  };
}

/** The names of the options that are set here, and that can travel. */
export function optionNamesIn(options: PlainOptions): string[] {
  return Object.keys(optionsFromWire()).filter((name) => Reflect.get(options, name) !== undefined);
}
