import { kept, range } from '@nint/numerics';
import { costOfBreach, minus, total } from '@nint/problems/common';
import {
  choiceOn,
  isAmong,
  MINUTES_IN_DAY,
  MINUTES_IN_HOUR,
  occurrenceOf,
  OFF,
  type Workplace,
  type Shifts,
} from '../workplace';
import { choiceName, dayName, hours, nameOf, shiftNames } from '../wording';
import type { Automaton, Breach, PersonalRule, RuleKind } from './rule-kind';
import { requireClockTimes, type RuleReader } from './rule-row';

/**
 * The least time, as it really passes, from the end of one day's work to the start of a later day's. Zero bars
 * overlaps. The two rules about runs leave out the rest between two days of a run.
 */
export interface Rest extends PersonalRule {
  readonly kind: 'minRestHours' | 'minRestAfterRun' | 'minRestBeforeRun';
  readonly minutes: number;
  /** The rest lies after one of `shifts`, and before one of `next`; by default any. */
  readonly shifts?: Shifts;
  readonly next?: Shifts;
}

/** The shift of a choice from which the rest counts; the day off if it has none. */
function lastShift({ shifts = null }: Rest, roster: Workplace, choice: number): number {
  return roster.choices[choice].findLast(({ shift }) => isAmong(shifts, shift))?.shift ?? OFF;
}

/** The shift of a choice that ends the rest. */
function firstShift({ next = null }: Rest, roster: Workplace, choice: number): number {
  return roster.choices[choice].find(({ shift }) => isAmong(next, shift))?.shift ?? OFF;
}

function isWithinRun({ kind, shifts, next }: Rest, gap: number, earlier: number, later: number): boolean {
  const run = shifts ?? next ?? null;
  return kind !== 'minRestHours' && gap === 1 && isAmong(run, earlier) && isAmong(run, later);
}

/** Without end where either shift has no clock times. */
function restBetween(roster: Workplace, day: number, shift: number, nextDay: number, next: number): number {
  if (shift === OFF || next === OFF || day < -roster.period.historyDays) return Infinity;
  const { end } = occurrenceOf(roster, day, shift);
  const { start } = occurrenceOf(roster, nextDay, next);
  return start === null || end === null ? Infinity : start - end;
}

/** The shifts of a day that start too soon after one that was worked `gap` days before. */
function tooSoon(rule: Rest, roster: Workplace, day: number, gap: number, earlier: number): number[] {
  return range(1, roster.shifts.length + 1).filter(
    (next) =>
      restBetween(roster, day - gap, earlier, day, next) < rule.minutes && !isWithinRun(rule, gap, earlier, next),
  );
}

/** A shift ends within two days of its own midnight, and a change of the clocks may take an hour more. */
function longestGap({ minutes }: Rest): number {
  return Math.floor(minutes / MINUTES_IN_DAY) + 3;
}

/** For each day, gap and earlier shift, the shifts that start too soon. */
function tableOf(rule: Rest, roster: Workplace): number[][][][] {
  return range(0, roster.period.days).map((day) =>
    range(1, longestGap(rule) + 1).map((gap) =>
      range(0, roster.shifts.length + 1).map((earlier) => tooSoon(rule, roster, day, gap, earlier)),
    ),
  );
}

function keyOf({ kind, minutes, shifts, next, weight }: Rest): string {
  return `${kind} ${minutes} ${shifts ?? null} ${next ?? null} ${weight}`;
}

/** A state is the last shift, plus `stride` for each day since; and 0 once no shift could start too soon. */
function automatonOf(rule: Rest, roster: Workplace, table: number[][][][]): Automaton {
  const stride = roster.shifts.length + 1;
  const matters = range(0, longestGap(rule) * stride).map((state) =>
    table.some((gaps) => gaps.slice(Math.floor(state / stride)).some((bans) => bans[state % stride].length > 0)),
  );
  const effects = range(0, stride).map((shift) => JSON.stringify(table.map((gaps) => gaps.map((bans) => bans[shift]))));
  const firstAlike = effects.map((effect) => effects.indexOf(effect));
  const [firsts, lasts] = [firstShift, lastShift].map((end) =>
    roster.choices.map((_, choice) => end(rule, roster, choice)),
  );
  const dayKeys = table.map((gaps) => JSON.stringify(gaps));
  return {
    key: keyOf(rule),
    dayKey: (day) => dayKeys[day],
    next(state, _day, choice) {
      const next = lasts[choice] === OFF ? state + stride : firstAlike[lasts[choice]];
      return matters[next] ? next : 0;
    },
    cost: (state, day, choice) =>
      costOfBreach(
        rule.weight,
        Number(table[day][Math.floor(state / stride)][state % stride].includes(firsts[choice])),
      ),
  };
}

interface Prepared {
  readonly table: number[][][][];
  readonly automaton: Automaton;
}

const prepared = new WeakMap<Workplace['choices'], Map<string, Prepared>>();

/** Employees with one limit and weight share these. */
function preparedFor(rule: Rest, roster: Workplace): Prepared {
  const known = prepared.get(roster.choices) ?? new Map<string, Prepared>();
  prepared.set(roster.choices, known);
  return kept(known, keyOf(rule), () => {
    const table = tableOf(rule, roster);
    return { table, automaton: automatonOf(rule, roster, table) };
  });
}

function whenOf({ kind, shifts, next }: Rest, roster: Workplace): string {
  const run = kind === 'minRestHours' ? '' : 'a run of ';
  const parts = [
    shifts && `after ${run}${shiftNames(roster, shifts)}`,
    next && `before ${run}${shiftNames(roster, next)}`,
  ];
  return parts.filter(Boolean).join(' and ') || 'between shifts';
}

export const rest: RuleKind<Rest> = {
  state: (rule, roster) =>
    rule.minutes === 0
      ? `${nameOf(roster, rule)}'s shifts may not overlap.`
      : `${nameOf(roster, rule)} rests at least ${hours(rule.minutes)} ${whenOf(rule, roster)}.`,

  check(rule, roster, grid) {
    const { employee } = rule;
    const breaches: Breach[] = [];
    let last = { day: 0, shift: OFF };
    for (const day of range(-roster.period.historyDays, roster.period.days)) {
      const choice = choiceOn(roster.employees[employee], grid[employee], day);
      const [before, next] = [last.shift, firstShift(rule, roster, choice)];
      const rested = restBetween(roster, last.day, before, day, next);
      const explain = (): string =>
        `${nameOf(roster, rule)} starts ${choiceName(roster, next)} on ${dayName(roster, day)} ` +
        (rested < 0 ? 'before the end of' : `only ${hours(rested)} after`) +
        ` ${choiceName(roster, before)}${rule.minutes > 0 ? `; the least rest is ${hours(rule.minutes)}` : ''}.`;
      if (day >= 0 && rested < rule.minutes && !isWithinRun(rule, day - last.day, before, next))
        breaches.push({ employee, day, amount: 1, explain });
      const shift = lastShift(rule, roster, choice);
      if (shift !== OFF) last = { day, shift };
    }
    return breaches;
  },

  shape: (rule, roster, terms) => terms.addAutomaton(preparedFor(rule, roster).automaton),

  compile(rule, program) {
    const [{ employee, weight }, { roster }] = [rule, program];
    preparedFor(rule, roster).table.forEach((gaps, day) => {
      for (const [between, bans] of gaps.entries()) {
        for (const [earlier, shifts] of bans.entries()) {
          if (shifts.length === 0) continue;
          const first = day - between - 1;
          const pair = [
            program.hasAny(employee, first, (choice) => lastShift(rule, roster, choice) === earlier),
            program.hasAny(employee, day, (choice) => shifts.includes(firstShift(rule, roster, choice))),
          ];
          const worked = range(first + 1, day).map((other) =>
            program.hasAny(employee, other, (choice) => lastShift(rule, roster, choice) !== OFF),
          );
          program.forbidOn(day, `_${between}_${earlier}`, minus(total(pair), ...worked), 1, weight);
        }
      }
    });
  },
};

const MAX_REST_HOURS = 168;

export const readRest: RuleReader<Rest> = (row, kind) => {
  const [minutes, named] = [row.minutes(), row.shifts()];
  if (minutes > MAX_REST_HOURS * MINUTES_IN_HOUR) row.refuse('limit', `a rest is at most ${MAX_REST_HOURS} hours`);
  requireClockTimes(row, kind);
  if (kind !== 'minRestHours') row.require('shift');
  const shifts = kind === 'minRestBeforeRun' ? null : named;
  const next = kind === 'minRestHours' ? row.shifts('next') : kind === 'minRestBeforeRun' ? named : null;
  return (employee) => ({ kind, employee, minutes, shifts, next, weight: row.weight });
};
