import { kept } from '@nint/numerics';
import { costUnder, type Limit } from '@nint/problems/common';
import { choiceCount, type Line, OFF, type Roster } from '../roster';
import { kindOf, type Rule } from '../rules';
import type { Machine, Measure } from '../rules/rule-kind';
import { LineGraphs, type Step } from './line-graph';

/** A measure as arrays. A *cell* is day × choices + choice. */
export interface Tariff {
  readonly from: number;
  readonly to: number;
  /** By cell. */
  readonly amount: Int32Array;
  /** By day; null where no day joins the one before. */
  readonly joins: Uint8Array | null;
}

/** A total of one employee's line, with all that limits it. */
export interface Counter {
  readonly tariff: Tariff;
  readonly limits: Limit[];
  /** Its price where the path search does not track it, kept from one search to the next. */
  multiplier: number;
  /** About what it will come to, if its limits allow. */
  expected: number;
}

/** The total over some days of a line. */
export function totalOf(tariff: Tariff, choices: number, line: Line, from: number, to: number): number {
  const { amount, joins } = tariff;
  let total = 0;
  for (let day = Math.max(from, tariff.from); day < Math.min(to, tariff.to); day++) {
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

  counterOf(tariff: Tariff): Counter {
    const known = this.counters.find((counter) => counter.tariff === tariff);
    return known ?? this.counters[this.counters.push({ tariff, limits: [], multiplier: 0, expected: 0 }) - 1];
  }

  total({ tariff }: Counter, line: Line): number {
    return totalOf(tariff, this.choices, line, tariff.from, tariff.to);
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

/** Makes line spaces, which share their graphs and tariffs. */
export class LineSpaces {
  private readonly graphs: LineGraphs;
  private readonly tariffs = new Map<string, Tariff>();

  constructor(private readonly roster: Roster) {
    this.graphs = new LineGraphs(roster);
  }

  /** The space that some of an employee's own rules leave. */
  of(employee: number, rules: readonly Rule[]): LineSpace {
    const { roster } = this;
    const choices = choiceCount(roster);
    const cellCost = new Float64Array(roster.period.days * choices);
    const machines: Machine[] = [];
    const limits: [Tariff, Limit][] = [];
    for (const rule of rules) {
      kindOf(rule).shape?.(rule, roster, {
        addCost: (day, choice, cost) => (cellCost[day * choices + choice] += cost),
        addMachine: (machine) => machines.push(machine),
        addLimit: (measure, limit) => limits.push([this.tariffOf(measure), limit]),
      });
    }
    const space = new LineSpace(choices, this.graphs.stepsOf(roster.employees[employee], machines), cellCost, []);
    for (const [tariff, limit] of limits) {
      const barsAll = limit.side === 'most' && limit.limit === 0 && limit.weight === null && tariff.joins === null;
      if (!barsAll) space.counterOf(tariff).limits.push(limit);
      else for (let cell = 0; cell < cellCost.length; cell++) if (tariff.amount[cell] > 0) cellCost[cell] = Infinity;
    }
    return space;
  }

  tariffOf(measure: Measure): Tariff {
    return kept(this.tariffs, measure.key, () => {
      const { from, to, joinsDayBefore } = measure;
      const { days } = this.roster.period;
      const choices = choiceCount(this.roster);
      const amount = new Int32Array(days * choices);
      for (let day = from; day < to; day++) {
        for (let choice = 1; choice < choices; choice++) amount[day * choices + choice] = measure.amount(day, choice);
      }
      const joins = joinsDayBefore ? Uint8Array.from({ length: days }, (_, day) => Number(joinsDayBefore(day))) : null;
      return { from, to, amount, joins };
    });
  }
}
