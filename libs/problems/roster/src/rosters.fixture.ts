import { Random, range } from '@nint/numerics';
import { rosterCost } from './assess';
import { rulesByOwner } from './compile';
import { type RosterDefinition, RULE_NAMES, type RuleDefinition } from './read/definition';
import { rosterFromJson } from './read/read-roster';
import { choiceCount, type Roster } from './roster';
import { ownerOf } from './rules';
import { dateOf } from './wording';

export function rosterOf(definition: unknown): Roster {
  return rosterFromJson(definition).roster;
}

/** The Sundays of 2027 on which London's clocks change. */
const CLOCK_CHANGES = ['2027-03-28', '2027-10-31'];

function limitsFor(days: number): Record<RuleDefinition['rule'], readonly (number | undefined)[]> {
  return {
    minShifts: [1, 2],
    maxShifts: [0, 1, 2, days - 2],
    minHours: [8, 3.5 * days],
    maxHours: [17, 6 * days],
    minWeeklyHours: [8, 25],
    maxWeeklyHours: [17, 26, 35],
    minConsecutiveDays: [2, 3],
    maxConsecutiveDays: [1, 2, 3],
    minConsecutiveDaysOff: [2, 3],
    maxWeekends: [0, 1],
    minRestHours: [11, 14.5, 16, 24, 39],
    forbiddenSuccession: [undefined],
    fairNights: [0, 1],
    fairWeekends: [0, 0.5],
    fairHours: [1, 9],
  };
}

/** A roster of two shifts over a change of the clocks, with each rule hard, soft or absent by chance. */
export function tinyRoster(seed: number, people: number, days: number): Roster {
  const random = new Random(seed);
  const some = <T>(items: readonly T[], chance: number): T[] => items.filter(() => random.next() < chance);
  const maybe = <T>(item: T, chance = 0.5): T | undefined => some([item], chance)[0];
  const weight = (): number | undefined => maybe(random.pick([1, 2.5, 7, 30]), 0.75);
  const [shift, day] = [(): string => random.pick(['D', 'N']), (): number => random.below(days)];
  const ids = range(0, people).map((k) => `e${k}`);
  const assignments = (from: number, to: number): { employee: string; day: number; shift?: string }[] =>
    ids.flatMap((employee) => range(from, to).map((day) => ({ employee, day, shift: maybe(shift()) })));
  const isReplan = random.next() < 0.3;
  const definition: RosterDefinition = {
    start: dateOf({ start: random.pick(CLOCK_CHANGES) }, -random.below(days)) as string,
    days,
    timeZone: 'Europe/London',
    skills: [{ id: 'senior' }],
    shifts: [
      { id: 'D', start: '08:00', end: '16:00', breakMinutes: maybe(30) },
      {
        id: 'N',
        start: '23:00',
        end: random.pick(['07:00', '08:30']),
        skill: maybe('senior', 0.2),
        notFollowedBy: maybe('D', 0.2),
      },
    ],
    employees: ids.map((id) => ({ id, skills: maybe('senior', 0.7), share: maybe(0.6, 0.3) })),
    history: assignments(-random.below(7), 0),
    rules: some(RULE_NAMES, 0.5).map((rule) => ({
      rule,
      who: rule.startsWith('fair') ? undefined : maybe(random.pick(ids), 0.3),
      shift: rule === 'forbiddenSuccession' ? shift() : rule.endsWith('Shifts') ? maybe(shift()) : undefined,
      next: rule === 'forbiddenSuccession' ? maybe(shift()) : undefined,
      limit: random.pick(limitsFor(days)[rule]),
      weight: weight(),
    })),
    cover: [
      { shift: 'D', wanted: random.below(people + 1), underWeight: 20, overWeight: maybe(3) },
      { shift: 'N', wanted: 1, underWeight: 15, most: maybe(1), limitWeight: weight() },
      ...some([{ day: day(), shift: shift(), skill: 'senior', least: 1, limitWeight: maybe(40) }], 0.6),
    ],
    leave: some(ids, 0.4).map((employee) => ({
      employee,
      from: day(),
      ...(maybe({ creditHours: 7.5 }) ?? { weight: weight() }),
    })),
    availability: some(ids, 0.3).map((employee) => ({
      employee,
      day: maybe('Wed-Mon'),
      shift: maybe(shift()),
      weight: weight(),
    })),
    requests: some([...ids, ...ids], 0.6).map((employee) => ({
      employee,
      day: day(),
      shift: maybe(shift()),
      wish: random.pick(['on', 'off']),
      weight: weight(),
    })),
    pinned: some(ids, 0.2).map((employee) => ({ employee, day: day(), shift: maybe(shift()) })),
    ...(isReplan && { published: assignments(0, days), frozenBefore: random.below(2), changeWeight: 4 }),
  };
  return rosterOf(definition);
}

export interface CostedLine {
  readonly line: Int16Array;
  readonly cost: number;
}

/** Every line of an employee, legal or not, with its cost by the checks of their own rules. */
export function everyLine(roster: Roster, employee: number): CostedLine[] {
  const own = { ...roster, rules: rulesByOwner(roster)[employee] };
  const [choices, { days }] = [choiceCount(roster), roster.period];
  return range(0, choices ** days).map((code) => {
    const line = Int16Array.from(range(0, days), (day) => Math.floor(code / choices ** day) % choices);
    return {
      line,
      cost: rosterCost(
        own,
        roster.employees.map(() => line),
      ),
    };
  });
}

/** The least cost of any roster, by trying them all; infinite if none is legal. */
export function leastCost(roster: Roster): number {
  const shared = { ...roster, rules: roster.rules.filter((rule) => ownerOf(rule) === null) };
  const options = roster.employees.map((_, employee) => everyLine(roster, employee));
  let best = Infinity;
  const extend = (lines: Int16Array[], sofar: number): void => {
    if (sofar >= best) return;
    if (lines.length === options.length) best = Math.min(best, sofar + rosterCost(shared, lines));
    else for (const { line, cost } of options[lines.length]) extend([...lines, line], sofar + cost);
  };
  extend([], 0);
  return best;
}
