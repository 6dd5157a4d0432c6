import { kept } from '@nint/numerics';
import { costUnder, type Limit } from '@nint/problems/common';
import { choiceCount, type Line, OFF, type Roster } from '../roster';
import type { Rule } from '../rules';
import type { Resource } from '../rules/rule-kind';
import { LineGraphs, type Step } from './line-graph';
import { ownTerms } from './line-terms';

/** A resource as arrays. A *cell* is day × choices + choice. */
export interface Consumption {
  readonly from: number;
  readonly to: number;
  /** By cell. */
  readonly amount: Int32Array;
  /** By day; null where no day joins the one before. */
  readonly joins: Uint8Array | null;
}

/** A total of one employee's line, with all that limits it. */
export interface Counter {
  readonly consumption: Consumption;
  readonly limits: Limit[];
  /** Its price where the path search does not track it, kept from one search to the next. */
  multiplier: number;
  /** About what it will come to, if its limits allow. */
  expected: number;
}

/** The total over some days of a line. */
export function totalOf(consumption: Consumption, choices: number, line: Line, from: number, to: number): number {
  const { amount, joins } = consumption;
  let total = 0;
  for (let day = Math.max(from, consumption.from); day < Math.min(to, consumption.to); day++) {
    if (joins === null || joins[day] === 0 || line[day - 1] === OFF) total += amount[day * choices + line[day]];
  }
  return total;
}

/** One employee's lines and their costs: Theorem 3's X, in the form that the path search reads. */
export class LineSpace {
  constructor(
    readonly choices: number,
    readonly steps: readonly Step[],
    /** By cell; infinite where the choice is barred. */
    readonly cellCost: Float64Array,
    readonly counters: Counter[],
  ) {}

  counterOf(consumption: Consumption): Counter {
    const known = this.counters.find((counter) => counter.consumption === consumption);
    return known ?? this.counters[this.counters.push({ consumption, limits: [], multiplier: 0, expected: 0 }) - 1];
  }

  total({ consumption }: Counter, line: Line): number {
    return totalOf(consumption, this.choices, line, consumption.from, consumption.to);
  }

  /** Infinite for a line that breaks a hard rule. */
  costOf(line: Line): number {
    const { choices, steps, cellCost } = this;
    let cost = 0;
    for (let day = 0, state = 0; day < steps.length && cost < Infinity; day++) {
      const move = state * choices + line[day];
      cost += cellCost[day * choices + line[day]] + steps[day].cost[move];
      state = steps[day].target[move];
    }
    for (const counter of this.counters) cost += costUnder(counter.limits, this.total(counter, line));
    return cost;
  }
}

/** Makes line spaces, which share their graphs and consumptions. */
export class LineSpaces {
  private readonly graphs: LineGraphs;
  private readonly consumptions = new Map<string, Consumption>();

  constructor(private readonly roster: Roster) {
    this.graphs = new LineGraphs(roster);
  }

  /** The space that some of an employee's own rules leave. */
  of(employee: number, rules: readonly Rule[]): LineSpace {
    const { roster } = this;
    const { cellCost, automata, limits } = ownTerms(roster, rules);
    const space = new LineSpace(
      choiceCount(roster),
      this.graphs.stepsOf(roster.employees[employee], automata),
      cellCost,
      [],
    );
    for (const [resource, limit] of limits) space.counterOf(this.consumptionOf(resource)).limits.push(limit);
    return space;
  }

  consumptionOf(resource: Resource): Consumption {
    return kept(this.consumptions, resource.key, () => {
      const { from, to, joinsDayBefore } = resource;
      const { days } = this.roster.period;
      const choices = choiceCount(this.roster);
      const amount = new Int32Array(days * choices);
      for (let day = from; day < to; day++) {
        for (let choice = 1; choice < choices; choice++) amount[day * choices + choice] = resource.amount(day, choice);
      }
      const joins = joinsDayBefore ? Uint8Array.from({ length: days }, (_, day) => Number(joinsDayBefore(day))) : null;
      return { from, to, amount, joins };
    });
  }
}
