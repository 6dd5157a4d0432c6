import { costOfBreach } from '@nint/problems/common';
import type { Grid, Roster } from './roster';
import { forgivenDays, kindOf, type Rule } from './rules';
import { withTally } from './rules/headcount';
import type { Breach } from './rules/rule-kind';

export interface Finding extends Breach {
  readonly rule: Rule;
  /** Infinite where the rule is hard. */
  readonly cost: number;
}

/** The breaches of a rule, without those that the frozen days have settled. */
function breachesOf(rule: Rule, roster: Roster, grid: Grid): Breach[] {
  const [breaches, forgiven] = [kindOf(rule).check(rule, roster, grid), forgivenDays(roster, rule)];
  if (forgiven === 0) return breaches;
  return breaches.filter(({ day, settledOn = day }) => settledOn === null || settledOn >= forgiven);
}

/** Every breach that counts, by the rules' own checks. Nothing of the search takes part. */
export function findingsOf(roster: Roster, grid: Grid, rules = roster.rules): Finding[] {
  const findings: Finding[] = [];
  for (const rule of rules) {
    if (rule.weight === 0) continue;
    for (const breach of breachesOf(rule, roster, grid))
      findings.push({ ...breach, rule, cost: costOfBreach(rule.weight, breach.amount) });
  }
  return findings;
}

/** Infinite for a roster that breaks a hard rule. */
export function rosterCost(roster: Roster, grid: Grid): number {
  return withTally(roster, grid, () => {
    let cost = 0;
    for (const rule of roster.rules) {
      for (const { amount } of breachesOf(rule, roster, grid)) cost += costOfBreach(rule.weight, amount);
    }
    return cost;
  });
}
