// The element encoding of one-hot rows. Where exactly one x_k is 1, Σ a_k·x_k is one of the a_k. An integer that
// stands for it gives rows far tighter bounds than the binaries do, and lets a clause speak of a whole range of choices.
import { isBinary, lineLength, type Problem } from '@nint/model';
import { atLeast, atMost, minus, opposite, plus } from '../literals';
import type { Inference, Propagator } from '../propagator';
import type { LearningSolver } from '../solver';
import type { WholeSum } from './whole-sum';

/** A sum gets an integer for a choice if it has half of its members, with at least so many different coefficients. */
const MIN_VALUES = 3;

/** Keeps a view at or above the least value whose member is still possible. The values ascend. */
class LeastChoice implements Propagator {
  readonly priority = 0;

  constructor(
    private readonly view: number,
    private readonly members: Int32Array,
    private readonly values: Int32Array,
  ) {}

  propagate(inference: Inference): boolean {
    const { view, members, values } = this;
    const bound = inference.lowerOf(view);
    let first = 0;
    for (let end = values.length; first < end;) {
      const middle = (first + end) >> 1;
      if (values[middle] < bound) first = middle + 1;
      else end = middle;
    }
    let k = first;
    while (k < members.length && inference.lowerOf(minus(members[k])) === 0) k++;
    inference.spend(k - first);
    return k === members.length || inference.implyLazily(view, values[k], first);
  }

  explain(inference: Inference, view: number, bound: number, first: number): void {
    const { members, values } = this;
    if (first > 0) inference.because(view, values[first - 1] + 1);
    for (let k = first; k < members.length && values[k] < bound; k++) inference.because(minus(members[k]), 0);
  }
}

/** `variable` has the value of the member that is chosen. */
export interface Element {
  readonly variable: number;
  readonly members: Int32Array;
  readonly values: Int32Array;
}

/** One-hot rows that share no variable, the longest first. */
function disjointChoices(problem: Problem): Int32Array[] {
  const { rows, rowLower, rowUpper } = problem;
  const found: Int32Array[] = [];
  for (let i = 0; i < problem.rowCount; i++) {
    if (rowLower[i] !== rowUpper[i] || rowLower[i] === 0 || lineLength(rows, i) < MIN_VALUES) continue;
    let k = rows.start[i];
    while (k < rows.start[i + 1] && rows.value[k] === rowLower[i] && isBinary(problem, rows.index[k])) k++;
    if (k === rows.start[i + 1]) found.push(rows.index.subarray(rows.start[i], k));
  }
  const isTaken = new Uint8Array(problem.variableCount);
  return found
    .sort((a, b) => b.length - a.length)
    .filter((members) => !members.some((j) => isTaken[j]) && members.every((j) => (isTaken[j] = 1)));
}

export class Choices {
  readonly elements: Element[] = [];
  private readonly groups: Int32Array[];
  /** Each variable's group, or −1. */
  private readonly groupOf: Int32Array;
  /** While a sum is rewritten: its terms in each group, and its coefficient of each variable. */
  private readonly counts: Int32Array;
  private readonly coefficientOf: Int32Array;
  /** The integers by their group and values, so that the two sides of a row, and rows that are alike, share one. */
  private readonly known = new Map<string, number>();

  constructor(
    problem: Problem,
    private readonly solver: LearningSolver,
  ) {
    this.groups = disjointChoices(problem);
    this.groupOf = new Int32Array(problem.variableCount).fill(-1);
    this.groups.forEach((members, group) => members.forEach((j) => (this.groupOf[j] = group)));
    this.counts = new Int32Array(this.groups.length);
    this.coefficientOf = new Int32Array(problem.variableCount);
  }

  /** Replaces the terms of each choice that the sum weighs by one integer. */
  rewrite(sum: WholeSum): WholeSum {
    const { groups, groupOf, counts, coefficientOf } = this;
    const { variables, coefficients, length } = sum;
    if (groups.length === 0 || length <= MIN_VALUES) return sum;
    const touched: number[] = [];
    for (let k = 0; k < length; k++) {
      const group = groupOf[variables[k]];
      if (group < 0) continue;
      coefficientOf[variables[k]] = coefficients[k];
      if (counts[group]++ === 0) touched.push(group);
    }
    const added: [variable: number, sign: number][] = [];
    for (const group of touched) {
      const isWeighed = counts[group] < length && 2 * counts[group] >= groups[group].length;
      const term = isWeighed ? this.termFor(group) : null;
      if (term) added.push(term);
      counts[group] = term ? -1 : 0;
    }
    sum.length = 0;
    for (let k = 0; k < length; k++) {
      coefficientOf[variables[k]] = 0;
      if (groupOf[variables[k]] < 0 || counts[groupOf[variables[k]]] === 0) sum.push(variables[k], coefficients[k]);
    }
    for (const [variable, sign] of added) sum.push(variable, sign);
    for (const group of touched) counts[group] = 0;
    return sum;
  }

  private termFor(group: number): [variable: number, sign: number] | null {
    const signed = this.groups[group].map((j) => this.coefficientOf[j]);
    if (new Set(signed).size < MIN_VALUES) return null;
    const sign = Math.sign(signed.find((value) => value !== 0) ?? 1);
    const values = signed.map((value) => sign * value);
    const key = `${group}:${values.join()}`;
    const variable = this.known.get(key) ?? this.addElement(this.groups[group], values);
    this.known.set(key, variable);
    return [variable, sign];
  }

  private addElement(choice: Int32Array, unsorted: Int32Array): number {
    const { solver } = this;
    const order = choice.map((_, k) => k).sort((a, b) => unsorted[a] - unsorted[b]);
    const members = order.map((k) => choice[k]);
    const values = order.map((k) => unsorted[k]);
    const variable = solver.addVariable(values[0], values[values.length - 1]);
    members.forEach((j, k) => {
      solver.addClause([atMost(j, 0), atLeast(variable, values[k])]);
      solver.addClause([atMost(j, 0), atMost(variable, values[k])]);
    });
    const view = plus(variable);
    const negated = values.map((value) => -value).reverse();
    const excluded = Array.from(members, minus);
    solver.addPropagator(new LeastChoice(view, members, values), [view, ...excluded]);
    solver.addPropagator(new LeastChoice(opposite(view), members.toReversed(), negated), [opposite(view), ...excluded]);
    this.elements.push({ variable, members, values });
    return variable;
  }
}
