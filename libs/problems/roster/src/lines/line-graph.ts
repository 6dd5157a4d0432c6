import { kept, range } from '@nint/numerics';
import { choiceCount, type Employee, OFF, type Roster } from '../roster';
import type { Machine } from '../rules/rule-kind';

/** The moves of one day, from the states before it to those after it. A state is that of all the machines together. */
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

const WORKED_YESTERDAY: Machine = {
  key: 'worked',
  next: (_state, _day, choice) => Number(choice !== OFF),
  cost: () => 0,
};

/** Builds the graphs whose paths are the lines that keep an employee's rules of sequence. Contracts share them. */
export class LineGraphs {
  private readonly layers = new Map<string, Layer>();
  private readonly graphs = new Map<string, Step[]>();

  constructor(private readonly roster: Roster) {}

  /** A step for each day. The first has one source: where the history has left the machines. */
  stepsOf({ history }: Employee, own: readonly Machine[]): readonly Step[] {
    const machines = [WORKED_YESTERDAY, ...own];
    const key = machines.map((machine) => machine.key).join('\n');
    const start = machines.map((machine) =>
      history.reduce((state, choice, k) => machine.next(state, k - history.length, choice), 0),
    );
    return kept(this.graphs, `${key}\n${start}`, () => {
      let layer = this.layer(key, new Map([[start.join(), start]]));
      return range(0, this.roster.period.days).map((day) => {
        const dayKey = machines.map((machine) => machine.dayKey?.(day)).join();
        const { step, next } = kept(layer.onward, dayKey, () => this.advance(key, machines, layer, day));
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
    machines: readonly Machine[],
    { states }: Layer,
    day: number,
  ): { step: Step; next: Layer } {
    const choices = range(0, choiceCount(this.roster));
    const reached = new Map<string, number[]>();
    const moves = states.flatMap((state) =>
      choices.map((choice) => {
        const cost = machines.reduce((sum, machine, m) => sum + machine.cost(state[m], day, choice), 0);
        const after = machines.map((machine, m) => machine.next(state[m], day, choice));
        const name = cost < Infinity ? after.join() : '';
        if (cost < Infinity) reached.set(name, after);
        return { cost, name };
      }),
    );
    const next = this.layer(key, reached);
    const numbers = new Map(next.states.map((state, k) => [state.join(), k]));
    const target = Int32Array.from(moves, ({ name }) => numbers.get(name) ?? -1);
    const cost = Float64Array.from(moves, (move) => move.cost);
    const columns = choices.map((choice) =>
      states.map((_, s) => `${target[s * choices.length + choice]} ${cost[s * choices.length + choice]}`).join(),
    );
    const classOf = Int32Array.from(columns, (column) => columns.indexOf(column));
    const worked = Uint8Array.from(states, ([yesterday]) => yesterday);
    return {
      step: { sourceCount: states.length, targetCount: next.states.length, target, cost, worked, classOf },
      next,
    };
  }
}
