import { range, sumOver } from '@nint/numerics';
import type { Conflict, Remark } from '@nint/problems/common';
import { counted, rounded } from '@nint/tables';
import { type Commitment, heldPeriods, MW_TOLERANCE, renewableTotal, type Thermal } from './commitment';

function unitConflict(unit: Thermal): Conflict | null {
  const rule = (name: string, message: string): Remark => ({ rule: name, unit: unit.name, message });
  if (!unit.mustRun || unit.wasOn) return null;
  const summary = `${unit.name} has no legal schedule.`;
  const mustRun = rule('mustRun', `${unit.name} must run in every period.`);
  if (heldPeriods(unit) > 0)
    return {
      summary,
      rules: [
        mustRun,
        rule('minimumDownTime', `${unit.name} must stay off for ${counted(heldPeriods(unit), 'more period')}.`),
      ],
    };
  if (unit.startLimit < unit.least - MW_TOLERANCE)
    return {
      summary,
      rules: [
        mustRun,
        rule('startupLimit', `${unit.name} is off, and its start-up limit is below its minimum output.`),
      ],
    };
  return null;
}

function periodConflict(problem: Commitment, t: number): Conflict | null {
  const rule = (name: string, message: string): Remark => ({ rule: name, period: t, message });
  const { thermals, demand, reserve } = problem;
  const most =
    renewableTotal(problem, 'most', t) +
    sumOver(thermals, (unit) => (unit.wasOn || t >= heldPeriods(unit) ? unit.most : 0));
  const least =
    renewableTotal(problem, 'least', t) +
    sumOver(thermals, (unit) => (unit.mustRun || (unit.wasOn && t < heldPeriods(unit)) ? unit.least : 0));
  const slack = MW_TOLERANCE * (2 + thermals.length + problem.renewables.length) + 1e-6 * demand[t];
  const summary = `Period ${t} cannot be served.`;
  const need = rule('demand', `Period ${t} needs ${rounded(demand[t])} MW, and ${rounded(reserve[t])} MW of reserve.`);
  if (most < demand[t] + reserve[t] - slack)
    return {
      summary,
      rules: [need, rule('maximumOutput', `The units that can be on make at most ${rounded(most)} MW.`)],
    };
  if (least > demand[t] + slack)
    return {
      summary,
      rules: [need, rule('minimumOutput', `The units that must be on make at least ${rounded(least)} MW.`)],
    };
  return null;
}

/** A unit that cannot keep its own rules, or a period that the units together cannot serve. */
export function plainConflict(problem: Commitment): Conflict | null {
  const conflicts = [
    ...problem.thermals.map(unitConflict),
    ...range(0, problem.periods).map((t) => periodConflict(problem, t)),
  ];
  return conflicts.find((conflict) => conflict !== null) ?? null;
}

/** Where only branch-and-cut has proved it. */
export const TANGLED_CONFLICT: Conflict = {
  summary:
    'There is capacity enough, but no schedule meets demand and reserve within the ramps, output limits and least times.',
  rules: [],
};
