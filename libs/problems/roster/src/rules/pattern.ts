import { range } from '@nint/numerics';
import { costOfBreach } from '@nint/problems/common';
import { choiceOn, OFF, type Workplace, worksAny } from '../workplace';
import { choiceName, dayName, type NamedDays, nameOf } from '../wording';
import { automatonRule } from './automaton-rule';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';
import type { PatternStep, RuleReader } from './rule-row';

/**
 * A sequence of days, wherever it begins or on some days alone. A forbidden one is broken each time that it occurs. A
 * wanted one is broken each time that its first `trigger` steps occur and the rest do not follow.
 */
export interface Pattern extends PersonalRule {
  readonly kind: 'forbiddenPattern' | 'wantedPattern';
  readonly steps: readonly PatternStep[];
  readonly trigger: number;
  /** As the planner wrote it. */
  readonly text: string;
  readonly on?: NamedDays;
  /** Days of leave, on which a wanted pattern lapses. */
  readonly away?: readonly number[];
}

/** A cycle that repeats. Each day that differs from it is a breach, unless it is a day of leave. */
export interface Rotation extends PersonalRule {
  readonly kind: 'rotation';
  readonly steps: readonly PatternStep[];
  /** The step of day 0. */
  readonly offset: number;
  readonly away?: readonly number[];
}

function fits({ shifts, mayBeOff }: PatternStep, roster: Workplace, choice: number): boolean {
  return choice === OFF ? mayBeOff : worksAny(roster, shifts, choice);
}

function stepName({ shifts, mayBeOff }: PatternStep, roster: Workplace): string {
  const names = shifts?.map((shift) => choiceName(roster, shift)) ?? ['work'];
  return [...names, ...(mayBeOff ? ['a day off'] : [])].join(' or ');
}

function mayBegin({ on }: Pattern, day: number): boolean {
  return !on || on.days.includes(day);
}

/** Whether a pattern is broken by the day after `matched` days that fit it. */
function isBrokenBy(rule: Pattern, matched: number, day: number, doesFit: boolean): boolean {
  if (rule.kind === 'forbiddenPattern') return doesFit && matched === rule.steps.length - 1;
  return !doesFit && matched >= rule.trigger && !rule.away?.includes(day);
}

export const pattern = automatonRule<Pattern>({
  state: (rule, roster) =>
    `${nameOf(roster, rule)} ${rule.kind === 'forbiddenPattern' ? 'never has' : 'keeps to'} the pattern "${rule.text}"` +
    `${rule.on ? ` beginning on ${rule.on.label}` : ''}.`,

  check(rule, roster, grid) {
    const [{ employee, steps, text }, { days, historyDays }] = [rule, roster.period];
    const on = (day: number): number => choiceOn(roster.employees[employee], grid[employee], day);
    return range(-historyDays, days).flatMap((first) => {
      const misfit = steps.findIndex((step, k) => first + k >= days || !fits(step, roster, on(first + k)));
      const matched = misfit < 0 ? steps.length - 1 : misfit;
      const day = first + matched;
      if (!mayBegin(rule, first) || day < 0 || day >= days || !isBrokenBy(rule, matched, day, misfit < 0)) return [];
      const explain = (): string =>
        misfit < 0
          ? `${nameOf(roster, rule)} has the pattern "${text}" from ${dayName(roster, first)}.`
          : `${nameOf(roster, rule)} has ${choiceName(roster, on(day))} on ${dayName(roster, day)}, ` +
            `where the pattern "${text}" wants ${stepName(steps[misfit], roster)}.`;
      return [{ employee, day, amount: 1, explain }];
    });
  },

  // The shift-and matcher of Baeza-Yates and Gonnet: bit k of a state says that the last k days fit the first k steps.
  automaton(rule, roster) {
    const { kind, steps, trigger, on, away, weight } = rule;
    const underWay = (state: number, day: number): number[] =>
      range(0, steps.length).filter((k) => (k === 0 ? mayBegin(rule, day) : (state >> k) & 1));
    return {
      key: `${kind} ${JSON.stringify(steps)} ${trigger} ${on?.days} ${away} ${weight}`,
      dayKey: (day) => `${mayBegin(rule, day)} ${away?.includes(day)}`,
      next: (state, day, choice) =>
        underWay(state, day).reduce(
          (bits, k) => (k + 1 < steps.length && fits(steps[k], roster, choice) ? bits | (2 << k) : bits),
          0,
        ),
      cost: (state, day, choice) =>
        costOfBreach(
          weight,
          underWay(state, day).filter((k) => isBrokenBy(rule, k, day, fits(steps[k], roster, choice))).length,
        ),
    };
  },
});

function stepOn({ steps, offset }: Rotation, day: number): PatternStep {
  return steps[(day + offset) % steps.length];
}

export const rotation = dailyRule<Rotation>({
  state: (rule, roster) => `${nameOf(roster, rule)} keeps to a rotation of ${rule.steps.length} days.`,
  breaks: (rule, day, choice, roster) => !fits(stepOn(rule, day), roster, choice) && !rule.away?.includes(day),
  explain: (rule, roster, day, choice) =>
    `${nameOf(roster, rule)} has ${choiceName(roster, choice)} on ${dayName(roster, day)}, ` +
    `where their rotation has ${stepName(stepOn(rule, day), roster)}.`,
});

/** The steps that are under way are the bits of a state. */
const MAX_STEPS = 28;

export const readPattern: RuleReader<Pattern> = (row, kind) => {
  const [{ text, steps, trigger }, on, { weight }] = [row.pattern(), row.days(), row];
  if (steps.length > MAX_STEPS)
    row.refuse('pattern', `a pattern has at most ${MAX_STEPS} days; for a longer cycle, use rotation`);
  if (kind === 'forbiddenPattern') {
    if (trigger !== null) row.refuse('pattern', `${kind} takes no ">"`);
    return (employee) => ({ kind, employee, steps, trigger: 0, text, on, weight });
  }
  if ((trigger ?? 1) === steps.length)
    row.refuse('pattern', `${kind} needs days that follow its beginning, as in "N off > off"`);
  return (employee) => ({ kind, employee, steps, trigger: trigger ?? 1, text, on, weight, away: row.away(employee) });
};

export const readRotation: RuleReader<Rotation> = (row, kind) => {
  const [{ steps, trigger }, { start, stagger }, { weight, employees }] = [row.pattern(), row.cycle(), row];
  if (trigger !== null) row.refuse('pattern', `${kind} takes no ">"`);
  return (employee) => {
    const late = (start + stagger * employees.indexOf(employee)) % steps.length;
    return { kind, employee, steps, offset: (steps.length - late) % steps.length, weight, away: row.away(employee) };
  };
};
