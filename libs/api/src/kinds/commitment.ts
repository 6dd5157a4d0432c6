import { InputError } from '@nint/model';
import * as wire from '../wire';
import { created, type KindCodec } from './codec';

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
function commitmentFromWire(problem: wire.Commitment): Record<string, unknown> {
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

export const commitmentCodec: KindCodec<wire.Commitment> = {
  problemFromWire: commitmentFromWire,
  explanationToWire: ({ system, prices }) => ({
    system: created(wire.SystemOverview, system),
    prices: created(wire.Prices, prices),
  }),
  explanationFromWire: ({ system, prices }, { byRule, byUnit, byPeriod }) =>
    system ? { prices, costs: { byRule, byUnit, byPeriod }, system } : null,
  scheduleFromWire({ units }) {
    const schedules = units.map(({ name, on, power, reserve }) =>
      on.length === 0 ? { name, power } : { name, on, power, ...(reserve.length > 0 && { reserve }) },
    );
    return units.length > 0 ? { units: schedules } : null;
  },
};
