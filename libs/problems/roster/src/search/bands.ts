import { sumOver } from '@nint/numerics';
import { hardRange, type Limit } from '@nint/problems/common';
import type { Counter, LineSpace, LineSpaces } from '../lines/line-space';
import { WindowResource } from '../lines/line-window';
import type { Line, Roster } from '../roster';
import { bestFloor, type Fairness, fairnessTerms, type Member } from '../rules/fairness';

type MovableLimit = { -readonly [Key in keyof Limit]: Limit[Key] };

interface BandMember extends Member {
  readonly counter: Counter;
  readonly least: MovableLimit;
  readonly most: MovableLimit;
}

/** The floors of a band from `low` to `high`. */
export type Floors = readonly [low: number, high: number];

/** Floors that are nearer than this are one. */
const ROUNDING = 1e-9;

/** The band of one fairness rule. Once it is placed, it is two soft limits on each member's own line. */
export class Band {
  private floor = 0;
  private readonly unit: number;
  private readonly members: BandMember[];

  constructor(
    readonly rule: Fairness,
    roster: Roster,
    private readonly spaces: readonly LineSpace[],
    maker: LineSpaces,
  ) {
    const { resource, unit, members } = fairnessTerms(rule, roster);
    this.unit = unit;
    this.members = members.map((member) => {
      const counter = spaces[member.employee].counterOf(maker.consumptionOf(resource));
      const [least, most] = (['least', 'most'] as const).map((side) => ({ side, limit: 0, weight: 0 }));
      counter.limits.push(least, most);
      return { ...member, counter, least, most };
    });
  }

  /** Makes the band cost nothing. */
  lift(): void {
    for (const { least, most } of this.members) least.weight = most.weight = 0;
  }

  /** Places the band where it fits some lines best. `penalty` is the weight of a hard rule. */
  fit(lines: readonly Line[], penalty: number): void {
    const loads = this.members.map((member) => this.load(member, lines[member.employee]));
    this.place(bestFloor(this.rule, this.members, loads), penalty);
  }

  /** Centres the band on the mean load of some convex combinations of lines, and then moves it by `offset` of its width. */
  centre(columnsOf: (employee: number) => { line: Line; share: number }[], offset: number, penalty: number): void {
    const whole = sumOver(this.members, (member) =>
      sumOver(columnsOf(member.employee), ({ line, share }) => share * this.load(member, line)),
    );
    this.centreOn(whole, offset, penalty);
  }

  /** Centres the band on the load that the cover leads one to expect. */
  expect(penalty: number): void {
    this.centreOn(
      sumOver(this.members, ({ counter }) => counter.expected / this.unit),
      0,
      penalty,
    );
  }

  /** Moves the band by a share of its width, or of one unit if that is more. */
  nudge(offset: number, penalty: number): void {
    this.place(Math.max(0, this.floor + offset * Math.max(1, this.rule.spread)), penalty);
  }

  /** All the floors at which the band could fit some legal lines best. */
  floors(): Floors {
    const mosts = this.members.map(({ employee, counter, given, share }) => {
      const { remaining } = new WindowResource(counter, 0, this.spaces[employee], {
        from: 0,
        to: this.spaces[employee].steps.length,
      });
      return (given + Math.min(remaining[0], hardRange(counter.limits).most)) / (this.unit * share);
    });
    return [0, Math.max(0, ...mosts)];
  }

  /** Makes the band cost no more than it would at any of some floors. */
  widen([low, high]: Floors, penalty: number): void {
    this.place(low, penalty, high);
  }

  /** About the most by which that can understate the cost for one member. */
  doubtOf([low, high]: Floors): number {
    return high > low + ROUNDING ? (high - low) * (this.rule.weight ?? Number.MAX_SAFE_INTEGER) : 0;
  }

  /** A best floor puts one edge of the band on someone's load, so the halves leave out what lies between two such floors. */
  split([low, high]: Floors): [Floors, Floors] | null {
    if (high <= low + ROUNDING) return null;
    const middle = (low + high) / 2;
    let [below, above] = [low, high];
    for (const { share, given } of this.members) {
      for (const edge of [0, this.rule.spread]) {
        const total = Math.floor((middle + edge) * share * this.unit - given + ROUNDING);
        const floorAt = (count: number): number => (given + count) / (this.unit * share) - edge;
        [below, above] = [Math.max(below, floorAt(total)), Math.min(above, floorAt(total + 1))];
      }
    }
    return [
      [low, Math.min(below, middle + ROUNDING / 4)],
      [above, high],
    ];
  }

  private centreOn(whole: number, offset: number, penalty: number): void {
    const floor = whole / sumOver(this.members, ({ share }) => share) + (offset - 0.5) * this.rule.spread;
    // Nights and weekends are whole, so a band that starts on a whole number holds the most.
    this.place(Math.max(0, this.unit === 1 ? Math.round(floor) : floor), penalty);
  }

  private place(floor: number, penalty: number, highest = floor): void {
    const { rule, unit } = this;
    this.floor = floor;
    for (const { share, given, least, most } of this.members) {
      least.limit = floor * share * unit - given;
      most.limit = (highest + rule.spread) * share * unit - given;
      least.weight = most.weight = (rule.weight ?? penalty) / unit;
    }
  }

  private load({ employee, counter, given }: BandMember, line: Line): number {
    return (given + this.spaces[employee].total(counter, line)) / this.unit;
  }
}
