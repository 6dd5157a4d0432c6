// The constraints that couple employees on single days: cover, and who must or must not work together.
import { groupByKey } from '@nint/model';
import { kept } from '@nint/numerics';
import type { PricedLimit } from '@nint/problems/column-generation';
import { excessOver, type Limit } from '@nint/problems/common';
import type { Days } from '../lines/line-window';
import { choiceCount, type Grid, type Roster } from '../roster';
import { forgivenDays, kindOf } from '../rules';
import { daysOf, isCounted, lastDayOf, signOf } from '../rules/headcount';
import type { Headcount } from '../rules/rule-kind';

export interface CouplingRow {
  readonly headcount: Headcount;
  readonly limits: Limit[];
  /** The last day that it counts. */
  readonly day: number;
}

/** The rows to which one employee adds by each cell: entries `start[cell]` to `start[cell + 1] - 1`, ascending. */
export interface Incidence {
  readonly start: Int32Array;
  readonly row: Int32Array;
  /** 1, or −1 for someone who counts against the row. */
  readonly sign: Int8Array;
  readonly countsAgainst: boolean;
}

function keyOf({ slots, skill, site, people }: Headcount): string {
  const place = `${slots.map(({ day, shift }) => `${day} ${shift}`).join()}\n${skill ?? ''}\n${site ?? ''}`;
  return people ? `${place}\n${people.added};${people.subtracted}` : place;
}

function rowsOf(roster: Roster): CouplingRow[] {
  const rows = new Map<string, CouplingRow>();
  for (const rule of roster.rules) {
    for (const limit of kindOf(rule).limits?.(rule, roster) ?? []) {
      const [{ headcount, side, weight }, last] = [limit, lastDayOf(limit)];
      if (weight === 0 || last < forgivenDays(roster, rule) || (side === 'least' && limit.limit === 0)) continue;
      kept(rows, keyOf(headcount), () => ({ headcount, limits: [], day: last < Infinity ? last : 0 })).limits.push(
        limit,
      );
    }
  }
  return [...rows.values()].sort((a, b) => a.day - b.day);
}

export class CouplingConstraints {
  /** In the order of their days. */
  readonly rows: CouplingRow[];
  /** By employee. */
  readonly incidences: Incidence[];
  /** The most days by which a row's first day lies before its last, as where a night counts for the next morning. */
  readonly reach: number;
  private readonly dayStart: Int32Array;

  constructor(private readonly roster: Roster) {
    const rows = (this.rows = rowsOf(roster));
    this.dayStart = groupByKey(
      Int32Array.from(rows, ({ day }) => day),
      roster.period.days,
    ).start;
    this.reach = rows.reduce((most, { headcount, day }) => Math.max(most, day - (daysOf(headcount)[0] ?? day)), 0);
    const named = new Set(
      rows.flatMap(({ headcount: { people } }) => (people ? [...people.added, ...people.subtracted] : [])),
    );
    const alike = new Map<string, Incidence>();
    this.incidences = roster.employees.map(({ skills }, employee) =>
      kept(alike, JSON.stringify([skills, named.has(employee) && employee]), () => this.incidenceOf(employee)),
    );
  }

  /** The rows that some days can change are among those from `first` up to, and without, `end`. */
  spanOf({ from, to }: Days): { first: number; end: number } {
    return { first: this.dayStart[from], end: this.dayStart[Math.min(to + this.reach, this.roster.period.days)] };
  }

  /** With `penalty` as the weight of a hard limit. */
  pricedLimits(days: Days, penalty: number): PricedLimit[][] {
    const { first, end } = this.spanOf(days);
    return this.rows
      .slice(first, end)
      .map(({ limits }) => limits.map(({ side, limit, weight }) => ({ side, limit, weight: weight ?? penalty })));
  }

  /** The day of each row whose hard limits some lines break. */
  brokenDays(grid: Grid): number[] {
    const levels = this.levels(grid);
    const isBroken = (limit: Limit, row: number): boolean =>
      limit.weight === null && excessOver(limit, levels[row]) > 0;
    return this.rows.filter(({ limits }, row) => limits.some((limit) => isBroken(limit, row))).map(({ day }) => day);
  }

  levels(grid: Grid): Int32Array {
    const levels = new Int32Array(this.rows.length);
    const choices = choiceCount(this.roster);
    grid.forEach((line, employee) => {
      const { start, row, sign } = this.incidences[employee];
      for (let day = 0; day < line.length; day++) {
        const cell = day * choices + line[day];
        for (let k = start[cell]; k < start[cell + 1]; k++) levels[row[k]] += sign[k];
      }
    });
    return levels;
  }

  private incidenceOf(employee: number): Incidence {
    const { roster } = this;
    const choices = choiceCount(roster);
    const [cells, rows, signs]: number[][] = [[], [], []];
    this.rows.forEach(({ headcount }, row) => {
      const sign = signOf(headcount, roster, employee);
      for (const day of sign === 0 ? [] : daysOf(headcount)) {
        for (let choice = 1; choice < choices; choice++) {
          if (!isCounted(headcount, roster, day, choice)) continue;
          cells.push(day * choices + choice);
          rows.push(row);
          signs.push(sign);
        }
      }
    });
    const { start } = groupByKey(Int32Array.from(cells), roster.period.days * choices);
    const [next, row, sign] = [start.slice(), new Int32Array(cells.length), new Int8Array(cells.length)];
    cells.forEach((cell, k) => {
      sign[next[cell]] = signs[k];
      row[next[cell]++] = rows[k];
    });
    return { start, row, sign, countsAgainst: sign.includes(-1) };
  }
}
