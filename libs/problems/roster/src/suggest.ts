// "Who can take this shift?": each person is given it in turn, and the rules' own checks say what follows.
import { sumOver } from '@nint/numerics';
import type { Remark } from '@nint/problems/common';
import { newNotes, readScheduleFile, type ScheduleSource } from '@nint/problems/schedule';
import { Row } from '@nint/tables';
import { type Finding, findingsOf } from './assess';
import { workText } from './explain';
import { choiceFinder, NO_SUCH_POST } from './read/read-assignments';
import { namesOf, readGrid } from './read/read-grid';
import { readRoster } from './read/read-roster';
import { assignmentRows } from './read/read-schedule';
import { TABLES } from './read/tables';
import { type Duty, OFF, type Roster, shiftOf } from './roster';
import { ownerOf, type Rule } from './rules';
import { hasMoney, payOf } from './rules/pay';
import { choiceName, dayName, placeOf } from './wording';

export interface ShiftQuestion {
  /** A date, or a day number. */
  readonly day: string | number;
  /** A shift's id. With `employee`, it is by default the one that they have on that day. */
  readonly shift?: string;
  /** The one who gives the shift up, if anyone does. */
  readonly employee?: string;
  readonly skill?: string;
  readonly site?: string;
}

export interface Candidate {
  readonly employee: string;
  readonly name: string;
  /** By how much the roster's cost rises if they take the shift. It is negative where the cost falls. */
  readonly cost: number;
  /** By how much their pay rises, where the roster has money. */
  readonly pay?: number;
  /** What they would give up for it on that day, if anything. */
  readonly instead?: string;
  /** The breaches that would be new or larger: of soft rules for a candidate, and of hard ones for someone who is blocked. */
  readonly reasons: readonly Remark[];
}

export interface Suggestions {
  readonly day: number;
  readonly shift: string;
  /** The question in words. */
  readonly summary: string;
  /** Those who can legally take it, the cheapest first. */
  readonly candidates: readonly Candidate[];
  readonly blocked: readonly Candidate[];
  readonly warnings: readonly string[];
}

const QUESTION = { ...TABLES.published, employee: { ...TABLES.published.employee, required: undefined } };
const ROUNDING = 1e-9;

/** Takes the shift from the one who gives it up. */
function readQuestion(
  roster: Roster,
  grid: number[][],
  question: ShiftQuestion,
): { day: number; duty: Duty; giver: number | null } {
  const [{ faults }, names] = [newNotes(), namesOf(roster)];
  const row = new Row({ cells: { ...question }, place: (column = '') => `the question's ${column}` }, QUESTION, faults);
  const [day, giver] = [names.days.day(row, 'day') as number, row.named('employee', 'employee', names.employees)];
  const shift = row.named('shift', 'shift', names.shifts);
  const [skill, site] = [row.named('skill', 'skill', names.skills), row.named('site', 'site', names.sites)];
  if (!row.has('shift') && !row.has('employee'))
    row.refuse('shift', 'missing; name a shift, or the employee who gives theirs up');
  faults.throwIfAny();
  const choiceOf = choiceFinder(roster);
  const held = giver === null ? [] : roster.choices[grid[giver][day]];
  const given = held.filter((duty) => duty.shift === (shift ?? duty.shift));
  if (giver !== null && given.length !== 1)
    row.refuse(
      'employee',
      `${roster.employees[giver].name} has ${choiceName(roster, grid[giver][day])} on ${dayName(roster, day)}, so name a shift that they work`,
    );
  const duty = {
    shift: shift ?? given[0]?.shift,
    skill: skill ?? given[0]?.skill ?? null,
    site: site ?? given[0]?.site ?? null,
  };
  if (duty.shift && choiceOf(0, [duty]) === null) row.refuse('shift', NO_SUCH_POST);
  faults.throwIfAny();
  if (giver !== null)
    grid[giver][day] =
      choiceOf(
        giver,
        held.filter((other) => other !== given[0]),
      ) ?? OFF;
  return { day, duty, giver };
}

/** The findings that are new, or larger than they were. */
function worsened(before: readonly Finding[], after: readonly Finding[]): Finding[] {
  const amounts = new Map<Rule, Map<string, number[]>>();
  for (const { rule, employee, day, amount } of before) {
    const own = amounts.get(rule) ?? new Map<string, number[]>();
    amounts.set(rule, own.set(`${employee} ${day}`, [...(own.get(`${employee} ${day}`) ?? []), amount]));
  }
  return after.filter(
    ({ rule, employee, day, amount }) =>
      amount > (amounts.get(rule)?.get(`${employee} ${day}`)?.shift() ?? 0) + ROUNDING,
  );
}

function softCost(findings: readonly Finding[]): number {
  return sumOver(findings, ({ cost }) => (cost < Infinity ? cost : 0));
}

/** A hard rule that the schedule already breaks stands in the way only of those who would break it further. */
export function suggest(roster: Roster, schedule: ScheduleSource, question: ShiftQuestion): Suggestions {
  const notes = newNotes();
  const { grid } = readGrid(roster, assignmentRows(schedule, notes), notes.faults);
  const { day, duty, giver } = readQuestion(roster, grid, question);
  const choiceOf = choiceFinder(roster);
  // A night counts for the cover of the next morning.
  const near = roster.rules.filter((rule) => !('day' in rule) || Math.abs(rule.day - day) <= 1);
  const [candidates, blocked]: Candidate[][] = [[], []];
  roster.employees.forEach(({ id, name }, employee) => {
    const held = grid[employee][day];
    if (employee === giver) return;
    if (roster.choices[held].some(({ shift }) => shift === duty.shift)) {
      const message = `${name} already works ${choiceName(roster, held)} on ${dayName(roster, day)}.`;
      return void blocked.push({
        employee: id,
        name,
        cost: 0,
        reasons: [{ rule: 'oneShiftADay', employee: id, day, message }],
      });
    }
    const rules = near.filter((rule) => (ownerOf(rule) ?? employee) === employee);
    const before = findingsOf(roster, grid, rules);
    const beside = choiceOf(employee, [...roster.choices[held], duty]);
    const options = [...new Set([beside ?? [], choiceOf(employee, [duty]) as number].flat())].map(
      (choice): [boolean, Candidate] => {
        const line = grid[employee].with(day, choice);
        const after = findingsOf(roster, grid.with(employee, line), rules);
        const breaches = worsened(before, after).filter(({ rule }) => rule.kind !== 'pay');
        const hard = breaches.filter(({ cost }) => cost === Infinity);
        const reasons = (hard.length > 0 ? hard : breaches).map((breach) => ({
          rule: breach.rule.kind,
          ...placeOf(roster, breach.employee, breach.day),
          message: breach.explain(),
        }));
        const pay = hasMoney(roster) && {
          pay: Math.round(100 * (payOf(roster, employee, line) - payOf(roster, employee, grid[employee]))) / 100,
        };
        const instead = held !== OFF && choice !== beside && { instead: workText(roster, held) };
        const cost = Number((softCost(after) - softCost(before)).toFixed(6)) + 0;
        return [hard.length === 0, { employee: id, name, cost, ...pay, ...instead, reasons }];
      },
    );
    const [[isLegal, best]] = options.sort(
      ([a, one], [b, other]) => Number(b) - Number(a) || (a ? one.cost - other.cost : 0),
    );
    (isLegal ? candidates : blocked).push(best);
  });
  candidates.sort((a, b) => a.cost - b.cost || (a.pay ?? 0) - (b.pay ?? 0));
  const { id, name } = shiftOf(roster, duty.shift);
  const summary = `${name}${duty.site === null ? '' : ` at ${duty.site}`} on ${dayName(roster, day)}${giver === null ? '' : `, in place of ${roster.employees[giver].name}`}`;
  return { day, shift: id, summary, candidates, blocked, warnings: notes.warnings };
}

export async function suggestFromFiles(
  rosterPath: string,
  schedulePath: string,
  question: ShiftQuestion,
): Promise<Suggestions> {
  const { roster, warnings } = await readRoster(rosterPath);
  const answer = suggest(roster, await readScheduleFile(schedulePath), question);
  return { ...answer, warnings: [...warnings, ...answer.warnings] };
}
