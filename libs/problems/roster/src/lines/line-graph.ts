import { kept, range } from '@nint/numerics';
import { type Employee, OFF, type Roster } from '../roster';
import type { Automaton } from '../rules/rule-kind';

/** The moves of one day, from the states before it to those after it. A state is that of all the automata together. */
export interface Step {
  readonly sourceCount: number;
  readonly targetCount: number;
  /** By source × choices + choice. The target is −1, and the cost infinite, where a hard rule bars the move. */
  readonly target: Int32Array;
  readonly cost: Float64Array;
  /** For each source, whether the day before was worked. */
  readonly worked: Uint8Array;
  /** For each choice, the first one that has the same targets and costs. */
  readonly classOf: Int32Array;
}

/** The states that a day can begin in. Days that begin alike share their steps. */
interface Layer {
  readonly states: readonly (readonly number[])[];
  readonly onward: Map<string, { step: Step; next: Layer }>;
}

const WORKED_YESTERDAY: Automaton = {
  key: 'worked',
  next: (_state, _day, choice) => Number(choice !== OFF),
  cost: () => 0,
};

/** Builds the graphs whose paths are the lines that keep an employee's rules of sequence. Contracts share them. */
export class LineGraphs {
  private readonly layers = new Map<string, Layer>();
  private readonly graphs = new Map<string, Step[]>();

  /** Automata see shifts alone. These are the first choice of each set of shifts, and each choice's place among them. */
  private readonly distinct: number[];
  private readonly alike: number[];

  constructor(private readonly roster: Roster) {
    const keys = roster.choices.map((duties) => duties.map(({ shift }) => shift).join());
    const firsts = keys.map((key) => keys.indexOf(key));
    this.distinct = [...new Set(firsts)];
    this.alike = firsts.map((first) => this.distinct.indexOf(first));
  }

  /** A step for each day. The first has one source: where the history has left the automata. */
  stepsOf({ history }: Employee, own: readonly Automaton[]): readonly Step[] {
    const automata = [WORKED_YESTERDAY, ...own];
    const key = automata.map((automaton) => automaton.key).join('\n');
    const start = automata.map((automaton) =>
      history.reduce((state, choice, k) => automaton.next(state, k - history.length, choice), 0),
    );
    return kept(this.graphs, `${key}\n${start}`, () => {
      let layer = this.layer(key, new Map([[start.join(), start]]));
      return range(0, this.roster.period.days).map((day) => {
        const dayKey = automata.map((automaton) => automaton.dayKey?.(day)).join();
        const { step, next } = kept(layer.onward, dayKey, () => this.advance(key, automata, layer, day));
        layer = next;
        return step;
      });
    });
  }

  private layer(key: string, states: ReadonlyMap<string, readonly number[]>): Layer {
    const names = [...states.keys()].sort();
    return kept(this.layers, `${key}\n${names.join(';')}`, () => ({
      states: names.map((name) => states.get(name) ?? []),
      onward: new Map(),
    }));
  }

  private advance(
    key: string,
    automata: readonly Automaton[],
    { states }: Layer,
    day: number,
  ): { step: Step; next: Layer } {
    const { alike, distinct } = this;
    const reached = new Map<string, number[]>();
    const moves = states.flatMap((state) =>
      distinct.map((choice) => {
        const cost = automata.reduce((sum, automaton, m) => sum + automaton.cost(state[m], day, choice), 0);
        if (cost === Infinity) return { cost, name: '' };
        const after = automata.map((automaton, m) => automaton.next(state[m], day, choice));
        const name = after.join();
        reached.set(name, after);
        return { cost, name };
      }),
    );
    const next = this.layer(key, reached);
    const numbers = new Map(next.states.map((state, k) => [state.join(), k]));
    const targets = moves.map(({ name }) => numbers.get(name) ?? -1);
    const [target, cost] = [
      new Int32Array(states.length * alike.length),
      new Float64Array(states.length * alike.length),
    ];
    for (let source = 0, move = 0; source < states.length; source++) {
      for (const k of alike) {
        target[move] = targets[source * distinct.length + k];
        cost[move++] = moves[source * distinct.length + k].cost;
      }
    }
    const columns = distinct.map((_, k) =>
      states.map((_, s) => `${targets[s * distinct.length + k]} ${moves[s * distinct.length + k].cost}`).join(),
    );
    const classOf = Int32Array.from(alike, (k) => distinct[columns.indexOf(columns[k])]);
    const worked = Uint8Array.from(states, ([yesterday]) => yesterday);
    return {
      step: { sourceCount: states.length, targetCount: next.states.length, target, cost, worked, classOf },
      next,
    };
  }
}
