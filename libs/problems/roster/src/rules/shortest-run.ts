import { range } from '@nint/numerics';
import { costOfBreach, minus, type Sum, total } from '@nint/problems/common';
import { choiceOn } from '../workplace';
import { nameOf, spanName } from '../wording';
import type { Breach, RuleKind } from './rule-kind';
import { daysInARow, isInRun, type Run } from './run';
import type { RuleReader } from './rule-row';

/**
 * The fewest days of work, of some shifts, or off, in a row. Each missing day is a breach. A run is exempt if it may go on unseen:
 * it touches the end of the period, or the first day that is known.
 */
export interface ShortestRun extends Run {
  readonly kind: 'minConsecutiveDays' | 'minConsecutiveDaysOff';
  /** A run that a sick call cuts short is exempt too. */
  readonly sickDays?: readonly number[];
}

export const shortestRun: RuleKind<ShortestRun> = {
  state: (rule, roster) => `${nameOf(roster, rule)} has at least ${daysInARow(rule, roster, rule.limit)}.`,

  check(rule, roster, grid) {
    const { employee, limit } = rule;
    const { days, historyDays } = roster.period;
    const breaches: Breach[] = [];
    const explain = (first: number, end: number) => (): string =>
      `${nameOf(roster, rule)} has only ${daysInARow(rule, roster, end - first)}, ${spanName(roster, first, end - 1)}; the least is ${limit}.`;
    for (let day = -historyDays, first = day; day < days; day++) {
      if (isInRun(rule, roster, choiceOn(roster.employees[employee], grid[employee], day))) continue;
      const length = day - first;
      if (day >= 0 && first > -historyDays && length > 0 && length < limit && !rule.sickDays?.includes(day))
        breaches.push({
          employee,
          day: Math.max(0, day - 1),
          settledOn: day,
          amount: limit - length,
          explain: explain(first, day),
        });
      first = day + 1;
    }
    return breaches;
  },

  // A state is the number of days that the run still owes, and `limit` outside a run.
  shape(rule, roster, terms) {
    const { kind, limit, weight, sickDays } = rule;
    if (limit <= 1) return;
    terms.addAutomaton({
      key: `${kind} ${rule.shifts} ${limit} ${weight} ${sickDays}`,
      dayKey: (day) => String(sickDays?.includes(day)),
      next: (owed, _day, choice) => (isInRun(rule, roster, choice) ? Math.max(0, owed - 1) : limit),
      cost: (owed, day, choice) =>
        isInRun(rule, roster, choice) || sickDays?.includes(day) ? 0 : costOfBreach(weight, owed % limit),
    });
  },

  compile(rule, program) {
    const { employee, limit, weight } = rule;
    const { days, historyDays } = program.roster.period;
    const inRun = (day: number): Sum =>
      program.hasAny(employee, day, (choice) => isInRun(rule, program.roster, choice));
    for (const length of range(1, Math.min(limit, days + historyDays))) {
      for (const end of range(Math.max(0, length + 1 - historyDays), days)) {
        if (rule.sickDays?.includes(end)) continue;
        const run = minus(total(range(end - length, end).map(inRun)), inRun(end - length - 1), inRun(end));
        program.forbidOn(end, `_${length}`, run, length - 1, weight === null ? null : weight * (limit - length));
      }
    }
  },
};

export const readShortestRun: RuleReader<ShortestRun> = (row, kind) => {
  const [limit, { weight }] = [row.count(), row];
  if (kind === 'minConsecutiveDaysOff') return (employee) => ({ kind, employee, limit, weight });
  const shifts = row.shifts();
  return (employee) => ({ kind, employee, limit, weight, shifts, sickDays: row.sickDays(employee) });
};
