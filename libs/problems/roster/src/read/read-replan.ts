// What a published roster brings: frozen days, the cost of changes, and sick calls.
import { kept, range } from '@nint/numerics';
import { OFF, paidMinutes, type Roster } from '../roster';
import { isFairness, kindOf, type Rule } from '../rules';
import type { Leave } from '../rules/leave';
import type { Pinned } from '../rules/pinned';
import { isSickness, type LeaveRead } from './read-absences';
import type { Placed } from './read-assignments';
import type { SettingsRow } from './read-period';
import type { Names } from './reading';
import { DEFAULTS } from './tables';

/** A change on a day that may already have been worked costs this many ordinary ones. */
const PAST_CHANGE_FACTOR = 10;
const WARNINGS_LISTED = 10;

export interface Replan {
  /** All leave, with the sick calls marked. */
  readonly leave: Leave[];
  readonly rules: Rule[];
  readonly frozenDays: number;
}

export function pinsOf(placed: readonly Placed[], { oneSkillAtATime }: Pick<Roster, 'oneSkillAtATime'>): Pinned[] {
  return placed.flatMap(({ employee, day, duties }): Pinned[] => {
    const pin = { kind: 'pinned', employee, day, weight: null } as const;
    if (duties.length === 0) return [{ ...pin, choice: OFF }];
    return duties.map(({ shift, skill, site }) => ({
      ...pin,
      choice: shift,
      ...(skill && oneSkillAtATime && { skill }),
      ...(site && { site }),
    }));
  });
}

/** A code such as AL in a grid is a day of leave, unless the table of leave has that day already. */
export function leaveInGrid(placed: readonly Placed[], known: readonly Leave[]): Leave[] {
  return placed.flatMap(({ employee, day, absence }): Leave[] => {
    const isKnown = (leave: Leave): boolean => leave.employee === employee && leave.first <= day && day <= leave.last;
    return absence === null || known.some(isKnown)
      ? []
      : [{ kind: 'leave', employee, first: day, last: day, reason: absence, weight: null }];
  });
}

/** It adds the shifts that sick calls take away to `credits`, unless their rows give hours of their own. */
export function readReplanning(
  settings: SettingsRow,
  names: Names,
  roster: Roster,
  { rules: all, credits }: LeaveRead,
): Replan {
  const frozenDays = names.days.day(settings, 'frozenBefore') ?? 0;
  const weight = settings.number('changeWeight') ?? DEFAULTS.changeWeight;
  if (!roster.published) {
    if (settings.has('frozenBefore')) settings.refuse('frozenBefore', 'there is no published roster to freeze');
    return { leave: all, rules: [], frozenDays: 0 };
  }
  const leave = all.map((rule) =>
    rule.weight === null && isSickness(rule.reason) ? { ...rule, isSickCall: true } : rule,
  );
  const worked = roster.published.map((line) => [...line]);
  let firstLoss = Infinity;
  for (const { employee, first, last } of leave.filter(({ isSickCall }) => isSickCall)) {
    for (const day of range(first, last + 1).filter((other) => worked[employee][other] !== OFF)) {
      const [lost, own] = [worked[employee][day], kept(credits, employee, () => new Map())];
      own.set(day, { day, minutes: own.get(day)?.minutes ?? paidMinutes(roster, day, lost), lost });
      worked[employee][day] = OFF;
      firstLoss = Math.min(firstLoss, day);
    }
  }
  const past = settings.has('frozenBefore') || firstLoss === Infinity ? 0 : firstLoss;
  const rules = roster.published.flatMap((published, employee) => {
    const change = { kind: 'change', employee, published, weight } as const;
    const own: Rule[] =
      frozenDays > 0
        ? [{ kind: 'frozen', employee, choices: worked[employee].slice(0, frozenDays), weight: null }]
        : [];
    if (past === 0) return [...own, change];
    return [
      { ...change, last: past - 1, mayBePast: true, weight: PAST_CHANGE_FACTOR * weight },
      { ...change, first: past },
    ];
  });
  return { leave, rules, frozenDays };
}

/** Whether a rule demands work on a day of a sick call. */
function yieldsToSickCall(rule: Rule, leave: readonly Leave[]): boolean {
  if (
    rule.weight !== null ||
    !((rule.kind === 'request' && rule.toWork) || (rule.kind === 'pinned' && rule.choice !== OFF))
  )
    return false;
  return leave.some(
    ({ isSickCall, employee, first, last }) =>
      isSickCall && employee === rule.employee && first <= rule.day && rule.day <= last,
  );
}

/**
 * The rules of a replan, which the past may not make impossible. It warns of each hard rule that the frozen days have
 * broken. Hard fairness is not settled on any one day, so it becomes as dear as an open shift.
 */
export function withPastForgiven(roster: Roster, leave: readonly Leave[], warnings: string[]): Rule[] {
  const { published, frozenDays } = roster;
  if (!published) return [...roster.rules];
  const breaches: string[] = [];
  const unfrozen = { ...roster, frozenDays: 0 };
  const past = published.map((line) => line.map((choice, day) => (day < frozenDays ? choice : OFF)));
  const rules = roster.rules.flatMap((rule): Rule[] => {
    const kind = kindOf(rule);
    if (yieldsToSickCall(rule, leave)) {
      warnings.push(`A sick call overrides this: ${kind.state(rule, roster)}`);
      return [];
    }
    if (
      rule.weight !== null ||
      frozenDays === 0 ||
      rule.kind === 'frozen' ||
      (rule.kind === 'leave' && rule.isSickCall)
    )
      return [rule];
    if (isFairness(rule)) {
      const broken = kind.check(rule, roster, published);
      breaches.push(...broken.map((breach) => breach.explain()));
      return [broken.length > 0 ? { ...rule, weight: DEFAULTS.openShiftWeight } : rule];
    }
    const isMost = rule.kind === 'budget' || ('side' in rule && rule.side === 'most');
    for (const { day, settledOn = day, explain } of kind.check(rule, unfrozen, past))
      if (settledOn === null ? isMost : settledOn < frozenDays) breaches.push(explain());
    return [rule];
  });
  warnings.push(
    ...breaches.slice(0, WARNINGS_LISTED).map((breach) => `The frozen days already break a hard rule: ${breach}`),
  );
  if (breaches.length > WARNINGS_LISTED)
    warnings.push(`The frozen days hold ${breaches.length - WARNINGS_LISTED} more such breaches.`);
  return rules;
}
