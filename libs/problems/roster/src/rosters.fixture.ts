import { Random, range } from '@nint/numerics';
import { rosterCost } from './assess';
import { rulesByOwner } from './compile';
import { type CoverDefinition, type RosterDefinition, RULE_NAMES, type RuleDefinition } from './read/definition';
import { rosterFromJson } from './read/read-roster';
import { choiceCount, type Roster } from './roster';
import { ownerOf } from './rules';
import { dateOf } from './wording';

export function rosterOf(definition: unknown): Roster {
  return rosterFromJson(definition).roster;
}

/** The Sundays of 2027 on which London's clocks change. */
const CLOCK_CHANGES = ['2027-03-28', '2027-10-31'];

type RuleName = RuleDefinition['rule'];

/** The draws of one tiny roster. */
class Dice extends Random {
  some<T>(items: readonly T[], chance: number): T[] {
    return items.filter(() => this.next() < chance);
  }

  maybe<T>(item: T, chance = 0.5): T | undefined {
    return this.some([item], chance)[0];
  }

  weight(): number | undefined {
    return this.maybe(this.pick([1, 2.5, 7, 30]), 0.75);
  }

  shift(): string {
    return this.pick(['D', 'N']);
  }
}

/** The cells of each rule's row, but for its weight. Null for a rule that this roster cannot have. */
function cellsOf(
  dice: Dice,
  ids: readonly string[],
  days: number,
  hasSites: boolean,
): Record<RuleName, () => Partial<RuleDefinition> | null> {
  const who = (): string | undefined => dice.maybe(dice.pick(ids), 0.3);
  const [shift, day] = [
    (): string | undefined => dice.maybe(dice.shift(), 0.4),
    (): string | undefined => dice.maybe(dice.pick(['weekend', 'holidays', 'Mon-Sat']), 0.25),
  ];
  const limit = (...limits: number[]): Partial<RuleDefinition> => ({ who: who(), limit: dice.pick(limits) });
  const work = (...limits: number[]): Partial<RuleDefinition> => ({ ...limit(...limits), shift: shift(), day: day() });
  const rolling = (...limits: number[]): Partial<RuleDefinition> => ({
    ...work(...limits),
    window: dice.maybe(dice.pick([1, 2, 3, 9]), 0.4),
  });
  const pattern = (...patterns: string[]): Partial<RuleDefinition> => ({ who: who(), pattern: dice.pick(patterns) });
  const company = (cells: Partial<RuleDefinition>): Partial<RuleDefinition> | null =>
    ids.length > 1 ? { who: ids, shift: dice.maybe(dice.pick(['N', 'D|N'])), day: day(), ...cells } : null;
  return {
    minShifts: () => rolling(1, 1, 2),
    maxShifts: () => rolling(0, 1, 2, days - 1),
    minHours: () => rolling(8, 8, 3.5 * days),
    maxHours: () => rolling(17, 6 * days),
    minWeeklyShifts: () => work(1, 3),
    maxWeeklyShifts: () => work(1, 3),
    minWeeklyHours: () => work(8, 25),
    maxWeeklyHours: () => work(17, 26, 35),
    minConsecutiveDays: () => ({ ...limit(2, 3), shift: shift() }),
    maxConsecutiveDays: () => ({ ...limit(1, 2, 3), shift: shift() }),
    minConsecutiveDaysOff: () => limit(2, 3),
    maxConsecutiveDaysOff: () => limit(1, 2, 4),
    maxWeekends: () => ({ ...limit(0, 1), window: dice.maybe(2) }),
    completeWeekends: () => ({ who: who() }),
    minRestHours: () => ({ ...limit(11, 14.5, 16, 24, 39), shift: shift(), next: shift() }),
    minRestAfterRun: () => ({ ...limit(24, 48), shift: dice.shift() }),
    minRestBeforeRun: () => ({ ...limit(24, 48), shift: dice.shift() }),
    minWeeklyRestHours: () => limit(24, 35, 60),
    forbiddenSuccession: () => ({ who: who(), shift: dice.shift(), next: shift() }),
    forbiddenPattern: () => ({ ...pattern('N off work', 'off D|N off', 'D*2', 'N any N'), day: day() }),
    wantedPattern: () => ({ ...pattern('N N', 'N off > off', 'off work > work D|off'), day: day() }),
    rotation: () => ({ ...pattern('D N|off any', 'work any off'), cycleStart: -dice.below(5), stagger: dice.below(2) }),
    onlySites: () => (hasSites ? { who: who(), site: 'north' } : null),
    together: () => company(dice.maybe({ who: ids[0], with: ids.slice(1) }) ?? {}),
    notTogether: () => company({}),
    pay: () => ({ who: who(), weight: dice.pick([0.02, 0.1]) }),
    budget: () => limit(100, 250, 400),
    fairNights: () => ({ limit: dice.pick([0, 1]), day: day() }),
    fairWeekends: () => ({ limit: dice.pick([0, 0.5]) }),
    fairHours: () => ({ limit: dice.pick([1, 9]), shift: shift() }),
    fairShifts: () => ({ limit: dice.pick([0, 1]), shift: shift(), day: day() }),
  };
}

function coverOf(dice: Dice, people: number, days: number, hasSites: boolean): CoverDefinition[] {
  const limitWeight = (): number | undefined => dice.maybe(40);
  return [
    {
      shift: 'D',
      day: dice.maybe('Wed-Mon', 0.3),
      wanted: dice.below(people + 1),
      underWeight: 20,
      overWeight: dice.maybe(3),
    },
    { shift: 'N', wanted: 1, underWeight: 15, most: dice.maybe(1), limitWeight: dice.weight() },
    ...dice.some(
      [{ day: dice.below(days), shift: dice.shift(), skill: 'senior', least: 1, limitWeight: limitWeight() }],
      0.5,
    ),
    ...dice.some(
      [
        { from: '05:00', to: '09:00', wanted: 1, underWeight: 6 },
        { shift: 'D|N', most: 1, limitWeight: limitWeight() },
      ],
      0.25,
    ),
    ...(hasSites ? ['north', 'south'].map((site) => ({ shift: 'D', site, wanted: 1, underWeight: 9 })) : []),
  ];
}

/**
 * A roster of two shifts over a change of the clocks. The seed picks one rule that it has, hard or soft; each other is
 * there by chance. A `rich` one has more choices a day: sites, posts, or two shifts.
 */
export function tinyRoster(seed: number, people: number, days: number, isRich = false): Roster {
  const dice = new Dice(seed);
  const day = (): number => dice.below(days);
  const ids = range(0, people).map((k) => `e${k}`);
  const assignments = (from: number, to: number): { employee: string; day: number; shift?: string }[] =>
    ids.flatMap((employee) => range(from, to).map((day) => ({ employee, day, shift: dice.maybe(dice.shift()) })));
  const [isReplan, hasSites] = [dice.next() < 0.3, isRich && seed % 3 === 0];
  const [cells, featured] = [
    cellsOf(dice, ids, days, hasSites),
    hasSites ? 'onlySites' : RULE_NAMES[seed % RULE_NAMES.length],
  ];
  const rules = [...new Set([featured, ...dice.some(RULE_NAMES, 0.17)])].flatMap((rule) => {
    const weight = rule === featured ? [undefined, 7][seed % 2] : dice.weight();
    return [cells[rule]()].flatMap((own) => (own ? [{ rule, weight, ...own }] : []));
  });
  const definition: RosterDefinition = {
    start: dateOf({ start: dice.pick(CLOCK_CHANGES) }, -day()) as string,
    days,
    timeZone: 'Europe/London',
    shiftsPerDay: isRich && seed % 3 === 1 ? 2 : 1,
    oneSkillAtATime: isRich && seed % 3 === 2,
    protectLeave: dice.maybe(true),
    closeUncovered: dice.maybe(true),
    openShifts: dice.maybe(true, 0.2),
    openShiftWeight: 50,
    skills: [{ id: 'senior' }],
    shifts: [
      { id: 'D', start: '08:00', end: '16:00', breakMinutes: dice.maybe(30) },
      {
        id: 'N',
        start: '23:00',
        end: dice.pick(['07:00', '08:30']),
        skill: dice.maybe('senior', 0.2),
        notFollowedBy: dice.maybe('D', 0.2),
      },
    ],
    employees: ids.map((id) => ({
      id,
      skills: dice.maybe('senior', 0.7),
      share: dice.maybe(0.6, 0.3),
      hourlyRate: dice.pick([10, 12.5]),
    })),
    holidays: [{ day: day() }],
    premiums: dice.some(
      [
        { shift: 'N', percent: 30 },
        { day: 'holidays', perShift: 25 },
        { percent: 50, aboveHours: 10 },
      ],
      0.5,
    ),
    carried: rules
      .filter(({ rule }) => rule.startsWith('fair') && dice.next() < 0.4)
      .map(({ rule }) => ({ employee: ids[0], rule, amount: 1 })),
    history: assignments(-dice.below(9), 0),
    rules,
    cover: coverOf(dice, people, days, hasSites),
    leave: dice.some(ids, 0.4).map((employee) => ({
      employee,
      from: day(),
      ...dice.pick([{ creditHours: 7.5 }, { reason: 'sick' }, { weight: dice.weight() }]),
    })),
    availability: dice.some(ids, 0.3).map((employee) => ({
      employee,
      day: dice.maybe('Wed-Mon'),
      shift: dice.maybe(dice.shift()),
      weight: dice.weight(),
    })),
    requests: dice.some([...ids, ...ids], 0.5).map((employee) => ({
      employee,
      day: day(),
      shift: dice.maybe(dice.shift()),
      wish: dice.pick(['on', 'off']),
      weight: dice.weight(),
    })),
    pinned: dice.some(ids, 0.2).map((employee) => ({ employee, day: day(), shift: dice.maybe(dice.shift()) })),
    ...(isReplan && {
      published: assignments(0, days),
      frozenBefore: dice.maybe(dice.below(days), 0.7),
      changeWeight: 4,
    }),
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
