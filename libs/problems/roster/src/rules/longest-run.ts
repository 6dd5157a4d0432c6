import { range } from '@nint/numerics';
import { costOfBreach, total } from '@nint/problems/common';
import { counted } from '@nint/tables';
import { choiceOn, DAYS_IN_WEEK, type Workplace } from '../workplace';
import { dayName, nameOf } from '../wording';
import type { Breach, RuleKind } from './rule-kind';
import { daysInARow, isInRun, isOfDaysOff, type Run } from './run';
import type { RuleReader } from './rule-row';

/** The most days of work, of some shifts, or off, in a row. Each further day is a breach. */
export interface LongestRun extends Run {
  readonly kind: 'maxConsecutiveDays' | 'maxConsecutiveDaysOff';
  /** Days of leave, each of which ends a run of days off. */
  readonly away?: readonly number[];
}

function goesOn(rule: LongestRun, roster: Workplace, day: number, choice: number): boolean {
  return isInRun(rule, roster, choice) && !rule.away?.includes(day);
}

function isOfAllWork(rule: LongestRun): boolean {
  return !isOfDaysOff(rule) && !rule.shifts;
}

export const longestRun: RuleKind<LongestRun> = {
  state: (rule, roster) =>
    isOfAllWork(rule)
      ? `${nameOf(roster, rule)} works at most ${counted(rule.limit, 'day')} in a row.`
      : `${nameOf(roster, rule)} has at most ${daysInARow(rule, roster, rule.limit)}.`,

  check(rule, roster, grid) {
    const { employee, limit } = rule;
    const breaches: Breach[] = [];
    const explain = (day: number, run: number) => (): string =>
      `${nameOf(roster, rule)} ${isOfAllWork(rule) ? `works day ${run} in a row` : `reaches ${daysInARow(rule, roster, run)}`} ` +
      `on ${dayName(roster, day)}; the most is ${limit}.`;
    for (let day = -roster.period.historyDays, run = 0; day < roster.period.days; day++) {
      run = goesOn(rule, roster, day, choiceOn(roster.employees[employee], grid[employee], day)) ? run + 1 : 0;
      if (day >= 0 && run > limit) breaches.push({ employee, day, amount: 1, explain: explain(day, run) });
    }
    return breaches;
  },

  // A state is the length of the run. Under a long limit, a run that the period ends before it can pass it is forgotten.
  shape(rule, roster, terms) {
    const { kind, limit, weight, shifts, away } = rule;
    const { days, historyDays } = roster.period;
    if (limit >= historyDays + days) return;
    const daysAfter = (day: number): number => (limit > 2 * DAYS_IN_WEEK ? Math.min(limit, days - 1 - day) : limit);
    terms.addAutomaton({
      key: `${kind} ${shifts} ${limit} ${weight} ${away}`,
      dayKey: (day) => `${daysAfter(day)} ${away?.includes(day)}`,
      next: (run, day, choice) =>
        goesOn(rule, roster, day, choice) && (day < 0 || run + 1 + daysAfter(day) > limit)
          ? Math.min(run + 1, limit)
          : 0,
      cost: (run, day, choice) => costOfBreach(weight, Number(run === limit && goesOn(rule, roster, day, choice))),
    });
  },

  compile(rule, program) {
    const [{ employee, limit, weight }, { roster }] = [rule, program];
    for (const last of range(Math.max(0, limit - roster.period.historyDays), roster.period.days)) {
      const run = range(last - limit, last + 1).map((day) =>
        program.hasAny(employee, day, (choice) => goesOn(rule, roster, day, choice)),
      );
      program.forbidOn(last, '', total(run), limit, weight);
    }
  },
};

export const readLongestRun: RuleReader<LongestRun> = (row, kind) => {
  const [limit, { weight }] = [row.count(), row];
  if (kind === 'maxConsecutiveDaysOff')
    return (employee) => ({ kind, employee, limit, weight, away: row.away(employee) });
  const shifts = row.shifts();
  return (employee) => ({ kind, employee, limit, weight, shifts });
};
