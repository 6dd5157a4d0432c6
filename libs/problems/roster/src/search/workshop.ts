import { sumOver } from '@nint/numerics';
import { excessOver, type ScheduleContext } from '@nint/problems/common';
import { rulesByOwner } from '../compile';
import { type LineSpace, LineSpaces } from '../lines/line-space';
import { PathTools } from '../lines/path-search';
import { gridOf, pointOfGrid } from '../point';
import type { Roster } from '../roster';
import { isFairness, type Rule } from '../rules';
import { Band } from './bands';
import { setExpectedLoads } from './expected-loads';
import { Posts } from './posts';

/** A hard rule that couples employees begins at this many times the largest soft weight. */
const FIRST_PENALTY = 10;
/** It may rise by this factor, beyond which the soft weights would drown in the path search's floats. */
const GREATEST_RISE = 1000;

/** Legal lines for everyone. Together they may still break a hard rule, which the cost then includes as a penalty. */
export interface Draft {
  readonly lines: readonly Int16Array[];
  readonly cost: number;
}

/** What the lanes of one thread share: the roster in the search's form, and the draft that they are improving. */
export class Workshop {
  readonly tools: PathTools;
  /** By employee. */
  readonly ownRules: Rule[][];
  readonly spaces: LineSpace[];
  readonly posts: Posts;
  readonly bands: Band[];
  /** For each post, carried from one relaxation to the next. */
  readonly multipliers: Float64Array;
  /** The usual cost of one person too few, which sets the scale of the weights y and z. */
  readonly scale: number;
  /** The weight of a hard rule that couples employees. */
  penalty: number;
  private readonly greatestPenalty: number;
  private draft: Draft | null = null;
  private seen: Float64Array | null = null;

  constructor(
    readonly roster: Roster,
    readonly context: ScheduleContext,
  ) {
    this.tools = new PathTools(context.clock);
    const maker = new LineSpaces(roster);
    this.ownRules = rulesByOwner(roster);
    this.spaces = this.ownRules.map((rules, employee) => maker.of(employee, rules));
    this.posts = new Posts(roster);
    this.bands = roster.rules.filter(isFairness).map((rule) => new Band(rule, roster, this.spaces, maker));
    setExpectedLoads(roster, this.posts, this.spaces);
    this.multipliers = new Float64Array(this.posts.all.length);
    const largest = roster.rules.reduce((most, { weight }) => Math.max(most, weight ?? 0), 0) || 1;
    const wanted = this.posts.all
      .map(({ limits }) => Math.max(...limits.map(({ weight }) => weight ?? 0)))
      .filter(Boolean);
    this.scale = wanted.sort((a, b) => a - b)[wanted.length >> 1] ?? largest;
    this.penalty = FIRST_PENALTY * largest;
    this.greatestPenalty = GREATEST_RISE * this.penalty;
  }

  /** The best draft of any lane or thread; null until there is a first. */
  current(): Draft | null {
    const incumbent = this.context.incumbent();
    if (incumbent && incumbent.x !== this.seen) {
      this.seen = incumbent.x;
      // A draft that is no dearer stays, so that the threads wander over a plateau apart.
      if (!this.draft || incumbent.objective < this.draft.cost - 1e-9)
        this.draft = { lines: gridOf(this.roster, incumbent.x), cost: incumbent.objective };
    }
    return this.draft;
  }

  /** Takes lines that are no worse than the draft, and offers them as a solution. Returns their cost. */
  submit(lines: readonly Int16Array[]): number {
    const cost = this.costOf(lines);
    if (cost <= (this.current()?.cost ?? Number.MAX_VALUE) + 1e-9) this.draft = { lines, cost };
    if (cost < (this.context.incumbent()?.objective ?? Infinity) - 1e-9)
      this.context.offer(pointOfGrid(this.roster, lines));
    return cost;
  }

  /** Whether the draft is cheaper than every solution, which it can be only by breaking a hard rule. */
  isDraftIllegal(): boolean {
    return (this.current()?.cost ?? Infinity) < (this.context.incumbent()?.objective ?? Infinity) - 1e-6;
  }

  raisePenalty(factor: number): void {
    this.penalty = Math.min(this.greatestPenalty, factor * this.penalty);
    this.draft &&= { lines: this.draft.lines, cost: this.costOf(this.draft.lines) };
    this.seen = null;
  }

  /** It leaves each band where it fits the lines best. */
  costOf(lines: readonly Int16Array[]): number {
    const { posts, penalty, spaces } = this;
    for (const band of this.bands) band.fit(lines, penalty);
    const counts = posts.headcounts(lines);
    let cost = sumOver(spaces.keys(), (employee) => spaces[employee].costOf(lines[employee]));
    posts.all.forEach(({ limits }, post) => {
      for (const limit of limits) cost += (limit.weight ?? penalty) * excessOver(limit, counts[post]);
    });
    this.context.clock.spend(20 * lines.length * lines[0].length + 20 * counts.length);
    return cost;
  }
}
