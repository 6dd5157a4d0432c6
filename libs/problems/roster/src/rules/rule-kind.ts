import type { Limit, Weight } from '@nint/problems/common';
import type { DayShift, Grid, Workplace } from '../workplace';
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
  /** The last day whose choice decides it, where that is not `day`; null if the past alone never does. */
  readonly settledOn?: number | null;
  readonly amount: number;
  explain(): string;
}

/** A weighted finite automaton. It reads a line day by day, and charges for what a rule forbids in a sequence. Its states are whole numbers, and it sees shifts, not skills or sites. */
export interface Automaton {
  /** Automata with one key act alike. */
  readonly key: string;
  /** Days with one key act alike. */
  dayKey?(day: number): string;
  /** The state before anything is known is 0. */
  next(state: number, day: number, choice: number): number;
  cost(state: number, day: number, choice: number): number;
}

/** A total over the days from `from` up to, and without, `to`. */
export interface Resource {
  /** Resources with one key count alike. */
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
  addAutomaton(automaton: Automaton): void;
  addLimit(resource: Resource, limit: Limit): void;
}

/** A count of the people on some shifts. Each counts once a day. */
export interface Headcount {
  readonly slots: readonly DayShift[];
  /** Null for any. */
  readonly skill: string | null;
  readonly site: string | null;
  /** Those who count, and those who count against it; null for everyone. */
  readonly people: { readonly added: readonly number[]; readonly subtracted: readonly number[] } | null;
}

/** A limit that couples employees. */
export interface HeadcountLimit extends Limit {
  readonly headcount: Headcount;
}

/** Everything that is known of one kind of rule. */
export interface RuleKind<R> {
  /** The rule in the planner's words. */
  state(rule: R, roster: Workplace): string;
  /** The authority on whether a roster keeps the rule, and on what it costs. */
  check(rule: R, roster: Workplace, grid: Grid): Breach[];
  /** Absent for a rule that couples employees. */
  shape?(rule: R, roster: Workplace, terms: LineTerms): void;
  /** What a rule that couples employees on single days asks of them. */
  limits?(rule: R, roster: Workplace): HeadcountLimit[];
  /** Whether a breach may have a size that is not whole. */
  isFractional?(rule: R): boolean;
  /** The first and the last day that the rule is about, where that is not the whole period. */
  span?(rule: R): readonly [first: number, last: number];
  compile(rule: R, program: RosterProgram): void;
}
