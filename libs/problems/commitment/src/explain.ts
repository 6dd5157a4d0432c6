import { sumOver } from '@nint/numerics';
import { type Prices, type ScheduleVerdict, totalsBy } from '@nint/problems/common';
import { unitFindingsOf } from './assess';
import type { Commitment, Dispatch } from './commitment';

export function explainDispatch(problem: Commitment, dispatch: Dispatch, prices: Prices | null): ScheduleVerdict {
  const findings = unitFindingsOf(problem, dispatch).sort((a, b) => a.period - b.period);
  const parts = findings.flatMap(({ rule, unit, period, cost }) =>
    cost < Infinity && unit !== null ? [{ rule, unit, period, cost }] : [],
  );
  const violations = findings.flatMap(({ rule, unit, period, message }) =>
    message === undefined ? [] : [{ rule, ...(unit !== null && { unit }), period, message }],
  );
  const thermals = dispatch.thermals.map(({ on, power, reserve }, g) => ({
    name: problem.thermals[g].name,
    on: Array.from(on),
    power: Array.from(power),
    reserve: Array.from(reserve),
  }));
  const renewables = dispatch.renewables.map((power, w) => ({
    name: problem.renewables[w].name,
    power: Array.from(power),
  }));
  return {
    feasible: violations.length === 0,
    objective: sumOver(parts, ({ cost }) => cost),
    violations,
    explanation: {
      schedule: { units: [...thermals, ...renewables] },
      ...(prices && { prices }),
      costs: { byRule: totalsBy(parts, 'rule'), byUnit: totalsBy(parts, 'unit'), byPeriod: totalsBy(parts, 'period') },
      system: { name: problem.name, demand: problem.demand, reserve: problem.reserve },
    },
  };
}
