import { groupByKey } from '@nint/model';
import { kept } from '@nint/numerics';
import type { PricedLimit } from '@nint/problems/column-generation';
import { excessOver, type Limit } from '@nint/problems/common';
import type { Days } from '../lines/line-window';
import { choiceCount, type Grid, type Roster } from '../roster';
import { type Post, qualifies } from '../rules/cover';

/** The posts that one employee fills by each cell: those from `start[cell]` to `start[cell + 1] - 1`, ascending. */
export interface Filling {
  readonly start: Int32Array;
  readonly post: Int32Array;
}

/** The cover rows of a roster, in the order of their days. */
export class Posts {
  readonly all: (Post & { readonly limits: Limit[] })[];
  /** By employee. */
  readonly fillings: Filling[];
  private readonly dayStart: Int32Array;

  constructor(private readonly roster: Roster) {
    const posts = new Map<string, Posts['all'][number]>();
    for (const rule of roster.rules) {
      if (rule.kind !== 'cover') continue;
      const { day, shift, skill } = rule;
      kept(posts, `${day} ${shift} ${skill ?? ''}`, () => ({ day, shift, skill, limits: [] })).limits.push(rule);
    }
    this.all = [...posts.values()].sort((a, b) => a.day - b.day || a.shift - b.shift);
    this.dayStart = groupByKey(
      Int32Array.from(this.all, ({ day }) => day),
      roster.period.days,
    ).start;
    const choices = choiceCount(roster);
    const bySkills = new Map<string, Filling>();
    this.fillings = roster.employees.map((employee) =>
      kept(bySkills, JSON.stringify(employee.skills), () => {
        const post = Int32Array.from(this.all.keys()).filter((k) => qualifies(employee, this.all[k].skill));
        const cells = post.map((k) => this.all[k].day * choices + this.all[k].shift);
        return { start: groupByKey(cells, roster.period.days * choices).start, post };
      }),
    );
  }

  /** The posts of some days are those from `first` up to, and without, `end`. */
  spanOf({ from, to }: Days): { first: number; end: number } {
    return { first: this.dayStart[from], end: this.dayStart[to] };
  }

  /** With `penalty` as the weight of a hard limit. */
  pricedLimits(days: Days, penalty: number): PricedLimit[][] {
    const { first, end } = this.spanOf(days);
    return this.all
      .slice(first, end)
      .map(({ limits }) => limits.map(({ side, limit, weight }) => ({ side, limit, weight: weight ?? penalty })));
  }

  /** The day of each post whose hard limits some lines break. */
  brokenDays(grid: Grid): number[] {
    const counts = this.headcounts(grid);
    const isBroken = (limit: Limit, post: number): boolean =>
      limit.weight === null && excessOver(limit, counts[post]) > 0;
    return this.all.filter(({ limits }, post) => limits.some((limit) => isBroken(limit, post))).map(({ day }) => day);
  }

  headcounts(grid: Grid): Int32Array {
    const counts = new Int32Array(this.all.length);
    const choices = choiceCount(this.roster);
    grid.forEach((line, employee) => {
      const { start, post } = this.fillings[employee];
      for (let day = 0; day < line.length; day++) {
        const cell = day * choices + line[day];
        for (let k = start[cell]; k < start[cell + 1]; k++) counts[post[k]]++;
      }
    });
    return counts;
  }
}
