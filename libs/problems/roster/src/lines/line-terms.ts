import type { Limit } from '@nint/problems/common';
import { choiceCount, type Roster } from '../roster';
import { forgivenDays, kindOf, type Rule } from '../rules';
import { forgiving } from '../rules/automaton-rule';
import type { Automaton, Resource } from '../rules/rule-kind';

/** What some rules of one employee ask of a line. A *cell* is day × choices + choice. */
export interface OwnTerms {
  /** By cell; infinite where the choice is barred. */
  readonly cellCost: Float64Array;
  readonly automata: Automaton[];
  readonly limits: [Resource, Limit][];
}

export function ownTerms(roster: Roster, rules: readonly Rule[]): OwnTerms {
  const choices = choiceCount(roster);
  const terms: OwnTerms = { cellCost: new Float64Array(roster.period.days * choices), automata: [], limits: [] };
  const { cellCost } = terms;
  const barAll = ({ from, to, amount }: Resource): void => {
    for (let day = from; day < to; day++)
      for (let choice = 1; choice < choices; choice++)
        if (amount(day, choice) > 0) cellCost[day * choices + choice] = Infinity;
  };
  for (const rule of rules) {
    const forgiven = forgivenDays(roster, rule);
    kindOf(rule).shape?.(rule, roster, {
      addCost: (day, choice, cost) => day >= forgiven && (cellCost[day * choices + choice] += cost),
      addAutomaton: (automaton) => terms.automata.push(forgiving(automaton, forgiven)),
      addLimit(resource, limit) {
        if (limit.side === 'most' && limit.limit === 0 && limit.weight === null) barAll(resource);
        else terms.limits.push([resource, limit]);
      },
    });
  }
  return terms;
}
