// A shortage as arithmetic: some cover needs more than everyone may give to it. That is a Farkas certificate whose
// multipliers are one, or the hours of each demand; each person's most is a bound from the exact path search.
import { kept, range, sumOver } from '@nint/numerics';
import type { ScheduleContext, Work } from '@nint/problems/common';
import { counted, rounded } from '@nint/tables';
import { rulesByOwner } from './compile';
import { type LineSpace, LineSpaces } from './lines/line-space';
import { LineWindow } from './lines/line-window';
import { exactSearches, type PathSearch, PathTools } from './lines/path-search';
import { choiceCount, DAYS_IN_WEEK, MINUTES_IN_HOUR, occurrenceOf, type Roster } from './roster';
import { isCover, type Rule } from './rules';
import { type Cover, limitOf } from './rules/cover';
import { daysOf, isCounted, lastDayOf, signOf } from './rules/headcount';
import { shiftNames, spanName } from './wording';

export interface Shortage {
  readonly summary: string;
  /** That cover, and the hard rules of those who could give it. Together they cannot hold. */
  readonly rules: Rule[];
}

function groupsBy(rules: readonly Cover[], keyOf: (rule: Cover) => string | number | null): Cover[][] {
  const groups = new Map<string | number | null, Cover[]>();
  for (const rule of rules) kept(groups, keyOf(rule), () => []).push(rule);
  return [...groups.values()];
}

/** The sets of cover that a planner would add up: the plainest first. */
function* candidates(roster: Roster, cover: readonly Cover[]): Generator<Cover[]> {
  const bySkill = groupsBy(cover, ({ skill }) => skill);
  if (roster.oneSkillAtATime) bySkill.push(cover.filter(({ skill }) => skill !== null));
  const byShift = bySkill.flatMap((rules) =>
    groupsBy(rules, ({ shift, site, time }) => `${time?.from ?? shift} ${site}`),
  );
  const weekOf = ({ day }: Cover): number => Math.floor((day + roster.firstWeekday) / DAYS_IN_WEEK);
  for (const spanOf of [(): number => 0, weekOf, ({ day }: Cover): number => day])
    for (const rules of [...bySkill, ...byShift]) yield* groupsBy(rules, spanOf);
}

class Arithmetic {
  private readonly ownRules: Rule[][];
  private readonly spaces: LineSpace[];
  private readonly searches: (PathSearch | null | undefined)[] = [];
  private readonly tools: PathTools;

  constructor(
    private readonly roster: Roster,
    { clock }: ScheduleContext,
  ) {
    const maker = new LineSpaces(roster);
    this.ownRules = rulesByOwner(roster);
    this.spaces = this.ownRules.map((rules, employee) => maker.of(employee, rules));
    this.tools = new PathTools(clock);
  }

  /** With each demand counted in minutes, or else in shifts. */
  shortageOf(cover: readonly Cover[], inMinutes: boolean): Shortage | null {
    const { roster } = this;
    const weightOf = ({ time, day, shift }: Cover): number =>
      inMinutes ? (time?.minutes ?? occurrenceOf(roster, day, shift).paidMinutes) : 1;
    const need = sumOver(cover, (rule) => weightOf(rule) * limitOf(rule).limit);
    const able: number[] = [];
    let supply = 0;
    for (const employee of range(0, roster.employees.length)) {
      const most = this.mostOf(employee, cover, weightOf);
      if (most !== null) able.push(employee);
      if ((supply += most ?? 0) >= need) return null;
    }
    const amount = (value: number): string =>
      inMinutes ? counted(value / MINUTES_IN_HOUR, 'hour') : counted(value, 'shift');
    const people = able.length === 1 ? roster.employees[able[0]].name : `the ${able.length} people who count for it`;
    const given =
      supply === 0
        ? 'nobody may work any of them'
        : `${people} may work ${rounded(inMinutes ? supply / MINUTES_IN_HOUR : supply)} of them`;
    return {
      summary: `${this.nameOf(cover)} needs ${amount(need)}, and ${given}.`,
      rules: [...able.flatMap((employee) => this.ownRules[employee]), ...cover],
    };
  }

  /** Null for someone who counts for none of the cover, whatever their rules. */
  private mostOf(employee: number, cover: readonly Cover[], weightOf: (rule: Cover) => number): number | null {
    const [{ roster }, space] = [this, this.spaces[employee]];
    const choices = choiceCount(roster);
    const prices = new Float64Array(space.cellCost.length);
    for (const rule of cover) {
      const { headcount } = limitOf(rule);
      for (const day of signOf(headcount, roster, employee) > 0 ? daysOf(headcount) : [])
        for (let choice = 1; choice < choices; choice++)
          if (isCounted(headcount, roster, day, choice)) prices[day * choices + choice] -= weightOf(rule);
    }
    if (prices.every((price) => price === 0)) return null;
    if (this.searches[employee] === undefined)
      [this.searches[employee] = null] = exactSearches(
        new LineWindow(space, { from: 0, to: roster.period.days }, null),
        this.tools,
      );
    // The weights are whole, so the most is too.
    return Math.max(0, Math.floor(-(this.searches[employee]?.cheapest(prices, Infinity).bound ?? -Infinity)));
  }

  private nameOf(cover: readonly Cover[]): string {
    const [{ roster }, [{ shift, skill, site, time, slots }]] = [this, cover];
    const isAlike = (same: (rule: Cover) => boolean): boolean => cover.every(same);
    const days = cover.map(({ day }) => day).sort((a, b) => a - b);
    return [
      'The cover',
      !slots && isAlike((rule) => rule.shift === shift && !rule.slots) && `of ${shiftNames(roster, [shift])}`,
      time && isAlike((rule) => rule.time?.from === time.from) && `of ${time.from}–${time.to}`,
      site !== undefined && isAlike((rule) => rule.site === site) && `at ${site}`,
      skill !== null && isAlike((rule) => rule.skill === skill) && `with the skill ${skill}`,
      spanName(roster, days[0], days[days.length - 1]),
    ]
      .filter(Boolean)
      .join(' ');
  }
}

/** `roster` has hard rules alone. With `isWhole`, only all of its cover together is tried. */
export function* findShortage(
  roster: Roster,
  context: ScheduleContext,
  deadline: number,
  isWhole = false,
): Work<Shortage | null> {
  const cover = roster.rules
    .filter(isCover)
    .filter(
      (rule) => rule.side === 'least' && limitOf(rule).limit > 0 && lastDayOf(limitOf(rule)) >= roster.frozenDays,
    );
  if (cover.length === 0) return null;
  const arithmetic = new Arithmetic(roster, context);
  const countsHours = roster.rules.some(({ kind }) => /^max.*Hours$/.test(kind));
  for (const rules of isWhole ? [cover] : candidates(roster, cover)) {
    const isOneDay = rules.every(({ day }) => day === rules[0].day);
    const units = rules.some(({ time }) => time) ? [true] : countsHours && !isOneDay ? [true, false] : [false];
    for (const inMinutes of units) {
      const shortage = arithmetic.shortageOf(rules, inMinutes);
      if (shortage) return shortage;
    }
    if (context.clock.now() > deadline) break;
    yield 'worked';
  }
  return null;
}
