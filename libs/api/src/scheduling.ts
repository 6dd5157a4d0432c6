// Typed rosters and commitment problems have the fields of the JSON ones, so the readers' checks and paths serve them too.
import { InputError } from '@nint/model';
import type { Costs, Schedule } from '@nint/problems/kinds';
import type { Result } from '@nint/runtime';
import { optionalWordOf } from './enums';
import * as wire from './wire';

type ExplanationField = 'schedule' | 'costs' | 'roster' | 'changes' | 'system' | 'prices' | 'conflict';

/** A JSON roster. An empty text or list is read as a cell that is not given. */
export function rosterFromWire({ skills, leave, requests, ...rest }: wire.Roster): Record<string, unknown> {
  return {
    ...rest,
    skills: skills.map((id) => ({ id })),
    // `from` is a reserved word in Python, so the protos call these `first` and `last`.
    leave: leave.map(({ first, last, ...row }) => ({ ...row, from: first, to: last })),
    requests: requests.map((row, k) => ({ ...row, wish: optionalWordOf(wire.Wish, row.wish, `requests[${k}].wish`) })),
  };
}

function byName<Unit extends { name: string }>(units: readonly Unit[], field: string): Record<string, Unit> {
  const names = new Set<string>();
  units.forEach(({ name }, k) => {
    if (name === '' || names.has(name)) throw new InputError(`${field}[${k}].name: each unit needs a name of its own`);
    names.add(name);
  });
  return Object.fromEntries(units.map((unit) => [unit.name, unit]));
}

function inSnakeCase(fields: object): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(fields).map(([key, value]) => [
      key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
      value,
    ]),
  );
}

/** pglib-uc's JSON. */
export function commitmentFromWire(problem: wire.Commitment): Record<string, unknown> {
  const thermals = problem.thermalGenerators.map((unit) => {
    const most = unit.powerOutputMaximum;
    const { rampUpLimit = most, rampDownLimit = most, rampStartupLimit = most, rampShutdownLimit = most } = unit;
    return {
      ...inSnakeCase({ ...unit, rampUpLimit, rampDownLimit, rampStartupLimit, rampShutdownLimit }),
      name: unit.name,
    };
  });
  const renewables = problem.renewableGenerators.map((unit) => ({ ...inSnakeCase(unit), name: unit.name }));
  return {
    time_periods: problem.timePeriods,
    demand: problem.demand,
    reserves: problem.reserves.length > 0 ? problem.reserves : undefined,
    thermal_generators: byName(thermals, 'thermal_generators'),
    renewable_generators: byName(renewables, 'renewable_generators'),
  };
}

/** The message with every list present, which also copies what is read-only. */
function created<Message>(type: { create(base?: never): Message }, fields: object | undefined): Message | undefined {
  return fields && type.create(fields as never);
}

/** Without the fields that are unset, as JSON would have it. */
function defined<T>(message: T): T {
  return message === undefined ? message : (JSON.parse(JSON.stringify(message)) as T);
}

export function scheduleToWire(schedule: Schedule | undefined): wire.Schedule | undefined {
  return created(wire.Schedule, schedule);
}

export function scheduleFromWire({ assignments, units }: wire.Schedule): Schedule {
  if (units.length === 0) return { assignments };
  return {
    units: units.map(({ name, on, power, reserve }) =>
      on.length === 0 ? { name, power } : { name, on, power, ...(reserve.length > 0 && { reserve }) },
    ),
  };
}

export function explanationToWire(result: Result): Pick<wire.Result, ExplanationField> {
  const { roster, changes } = result;
  return {
    schedule: scheduleToWire(result.schedule),
    costs: created(wire.Costs, result.costs),
    roster: created(wire.RosterOverview, roster && { ...roster, replanned: changes !== undefined }),
    changes: [...(changes ?? [])],
    system: created(wire.SystemOverview, result.system),
    prices: created(wire.Prices, result.prices),
    conflict: created(wire.Conflict, result.conflict),
  };
}

export function explanationFromWire({
  schedule,
  costs,
  roster,
  changes,
  system,
  prices,
  conflict,
}: wire.Result): Pick<Result, ExplanationField> {
  if (!schedule || !costs) return defined({ conflict });
  const { byRule, byEmployee, byDay, items, byUnit, byPeriod } = costs;
  if (!roster)
    return defined({
      schedule: scheduleFromWire(schedule),
      prices,
      costs: { byRule, byUnit, byPeriod } satisfies Costs,
      system,
    });
  const { replanned, ...overview } = roster;
  return defined({
    schedule: scheduleFromWire(schedule),
    changes: replanned ? changes : undefined,
    costs: { byRule, byEmployee, byDay, items },
    roster: overview,
  });
}
