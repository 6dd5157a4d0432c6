import { range, sumOver } from '@nint/numerics';
import { type Assignment, type Change, type ScheduleVerdict, totalsBy } from '@nint/problems/common';
import { counted } from '@nint/tables';
import { findingsOf } from './assess';
import { overviewOf } from './overview';
import { type Grid, isSameWork, OFF, type Roster, shiftOf } from './roster';
import { protectLeave } from './rules/leave';
import { dateOf, dayName, placeOf } from './wording';

function assignmentsOf(roster: Roster, grid: Grid): Assignment[] {
  const days = range(0, roster.period.days);
  return roster.employees.flatMap(({ id }, e) =>
    days.flatMap((day) =>
      roster.choices[grid[e][day]].map(({ shift, skill, site }) => ({
        employee: id,
        day,
        shift: shiftOf(roster, shift).id,
        ...(skill !== null && { skill }),
        ...(site !== null && { site }),
      })),
    ),
  );
}

/** A choice as a grid has it, without its skills. */
export function workText(roster: Roster, choice: number): string {
  return roster.choices[choice]
    .map(({ shift, site }) => shiftOf(roster, shift).id + (site === null ? '' : `@${site}`))
    .join('+');
}

function changesOf(roster: Roster, published: Grid, grid: Grid): Change[] {
  return range(0, roster.period.days).flatMap((day) =>
    roster.employees.flatMap(({ id }, e) => {
      const [from, to] = [published[e][day], grid[e][day]];
      if (isSameWork(roster, from, to)) return [];
      return [
        {
          employee: id,
          day,
          ...(from !== OFF && { before: workText(roster, from) }),
          ...(to !== OFF && { after: workText(roster, to) }),
        },
      ];
    }),
  );
}

/** Shifts that run into leave, and changes to days that may have been worked. */
function warningsOf(roster: Roster, grid: Grid, changes: readonly Change[]): string[] {
  const overruns = roster.rules.flatMap((rule) =>
    rule.kind === 'leave' &&
    roster.warnsOfOverruns &&
    !rule.isSickCall &&
    rule.first > roster.frozenDays &&
    grid[rule.employee][rule.first] === OFF
      ? protectLeave.check({ ...rule, kind: 'protectLeave' }, roster, grid)
      : [],
  );
  const warnings = overruns.map(({ explain }) => `${explain()} The setting protectLeave bars that.`);
  const past = roster.rules.find((rule) => rule.kind === 'change' && rule.mayBePast);
  const firstSick = past?.kind === 'change' ? (past.last ?? 0) + 1 : 0;
  const early = changes.filter(({ day }) => day < firstSick).length;
  if (early > 0)
    warnings.push(
      `This plan has ${counted(early, 'change')} before the sick call of ${dayName(roster, firstSick)}. If those days have been worked, ` +
        `keep them frozen with --frozen-before ${dateOf(roster.period, firstSick) ?? firstSick}.`,
    );
  return warnings;
}

export function explainRoster(roster: Roster, grid: Grid): ScheduleVerdict {
  const remarks = findingsOf(roster, grid)
    .sort((a, b) => (a.day ?? roster.period.days) - (b.day ?? roster.period.days))
    .map(({ rule, employee, day, cost, explain }) => ({
      rule: rule.kind,
      ...placeOf(roster, employee, day),
      cost,
      message: explain(),
    }));
  const items = remarks.filter(({ cost }) => cost < Infinity);
  const violations = remarks.flatMap(({ cost, ...remark }) => (cost === Infinity ? [remark] : []));
  const changes = roster.published && changesOf(roster, roster.published, grid);
  const warnings = warningsOf(roster, grid, changes ?? []);
  return {
    ...(warnings.length > 0 && { warnings }),
    feasible: violations.length === 0,
    objective: sumOver(items, ({ cost }) => cost),
    violations,
    explanation: {
      schedule: { assignments: assignmentsOf(roster, grid) },
      ...(changes && { changes }),
      costs: {
        byRule: totalsBy(items, 'rule'),
        byEmployee: totalsBy(items, 'employee'),
        byDay: totalsBy(items, 'day'),
        items,
      },
      roster: overviewOf(roster, grid),
    },
  };
}
