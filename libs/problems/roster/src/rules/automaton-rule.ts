// The regular constraint (Pesant, 2004), and its linear model as a flow through the unrolled automaton (Côté, Gendron
// and Rousseau, 2007): one unit of flow leaves the start, and each day's arcs carry what that day's choices are.
import { kept, range } from '@nint/numerics';
import { constant, minus, type Sum, total } from '@nint/problems/common';
import { choiceCount, type Employee, type Workplace } from '../workplace';
import type { RosterProgram } from '../roster-program';
import type { Automaton, PersonalRule, RuleKind } from './rule-kind';

/** Where an employee's history leaves an automaton. */
export function startState(automaton: Automaton, { history }: Employee): number {
  return history.reduce((state, choice, k) => automaton.next(state, k - history.length, choice), 0);
}

/** The automaton that charges nothing on so many days at the start. */
export function forgiving(automaton: Automaton, days: number): Automaton {
  if (days === 0) return automaton;
  return {
    key: `${automaton.key} from ${days}`,
    dayKey: (day) => `${day < days} ${automaton.dayKey?.(day)}`,
    next: automaton.next,
    cost: (state, day, choice) => (day < days ? 0 : automaton.cost(state, day, choice)),
  };
}

function compileFlow(automaton: Automaton, employee: number, program: RosterProgram): void {
  const { roster, prefix } = program;
  let inflows = new Map<number, Sum[]>([[startState(automaton, roster.employees[employee]), [constant(1)]]]);
  for (const day of range(0, roster.period.days)) {
    // Choices that act alike in every state share their arcs.
    const classes = new Map<string, number[]>();
    for (const choice of range(0, choiceCount(roster))) {
      const moves = [...inflows.keys()].map((state) => [
        automaton.next(state, day, choice),
        automaton.cost(state, day, choice),
      ]);
      kept(classes, moves.join(), () => []).push(choice);
    }
    const [outflows, onward] = [new Map<number, Sum[]>(), new Map<number, Sum[]>()];
    for (const alike of classes.values()) {
      const arcs = [...inflows.keys()].flatMap((state) => {
        const cost = automaton.cost(state, day, alike[0]);
        if (cost === Infinity) return [];
        const arc = program.variable(`${prefix}.arc_${day}_${state}_${alike[0]}`, 1);
        program.charge(cost, arc);
        kept(outflows, state, () => []).push(arc);
        kept(onward, automaton.next(state, day, alike[0]), () => []).push(arc);
        return [arc];
      });
      const chosen = total(alike.map((choice) => program.has(employee, day, choice)));
      program.row(`${prefix}.choice_${day}_${alike[0]}`, 0, minus(total(arcs), chosen), 0);
    }
    for (const [state, arcs] of inflows)
      program.row(`${prefix}.state_${day}_${state}`, 0, minus(total(arcs), ...(outflows.get(state) ?? [])), 0);
    inflows = onward;
  }
}

interface AutomatonRule<R> extends Pick<RuleKind<R>, 'state' | 'check'> {
  /** It charges each breach on the day that settles it. */
  automaton(rule: R, roster: Workplace): Automaton;
}

/** A rule about sequences, whose search terms and compiled rows both follow from its automaton. */
export function automatonRule<R extends PersonalRule>({ state, check, automaton }: AutomatonRule<R>): RuleKind<R> {
  return {
    state,
    check,
    shape: (rule, roster, terms) => terms.addAutomaton(automaton(rule, roster)),
    compile: (rule, program) =>
      compileFlow(forgiving(automaton(rule, program.roster), program.forgivenDays), rule.employee, program),
  };
}
