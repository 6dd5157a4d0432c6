import type { Limit, Weight } from '@nint/problems/common';
import type { Grid, Roster } from '../roster';
import type { RosterProgram } from '../roster-program';

/** A rule about one employee. */
export interface PersonalRule {
  readonly employee: number;
  readonly weight: Weight;
}

/** One place where a roster breaks a rule. Its cost is the rule's weight times its amount. */
export interface Breach {
  /** Null for a breach of cover. */
  readonly employee: number | null;
  /** Null for a breach that belongs to the whole period. */
  readonly day: number | null;
  readonly amount: number;
  explain(): string;
}

/** Reads a line day by day, and charges for what a rule forbids in a sequence. Its states are whole numbers. */
export interface Machine {
  /** Machines with one key act alike. */
  readonly key: string;
  /** Days with one key act alike. */
  dayKey?(day: number): string;
  /** The state before anything is known is 0. */
  next(state: number, day: number, choice: number): number;
  cost(state: number, day: number, choice: number): number;
}

/** A total over the days from `from` up to, and without, `to`. */
export interface Measure {
  /** Measures with one key count alike. */
  readonly key: string;
  readonly from: number;
  readonly to: number;
  /** A whole number. */
  amount(day: number, choice: number): number;
  /** Whether the day adds nothing if the day before was worked. */
  joinsDayBefore?(day: number): boolean;
}

/** What the rules tell the path search about one employee's lines. */
export interface LineTerms {
  /** An infinite cost bars the choice. */
  addCost(day: number, choice: number, cost: number): void;
  addMachine(machine: Machine): void;
  addLimit(measure: Measure, limit: Limit): void;
}

/** Everything that is known of one kind of rule. */
export interface RuleKind<R> {
  /** The rule in the planner's words. */
  state(rule: R, roster: Roster): string;
  /** The authority on whether a roster keeps the rule, and on what it costs. */
  check(rule: R, roster: Roster, grid: Grid): Breach[];
  /** Absent for a rule that couples employees. */
  shape?(rule: R, roster: Roster, terms: LineTerms): void;
  /** The first and the last day that the rule is about, where that is not the whole period. */
  span?(rule: R): readonly [first: number, last: number];
  compile(rule: R, program: RosterProgram): void;
}
