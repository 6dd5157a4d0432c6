import { solveSmallMip, type Work } from '@nint/problems/common';
import { compileRoster, linesAt } from '../compile';
import { firstLine } from '../lines/first-line';
import { gridOf } from '../point';
import { Region } from './region';
import { Supply } from './supply';
import type { SearchState } from './search-state';

/** Where the path search can say nothing of an employee, branch-and-cut gets this share of the time budget. */
const BRANCHING_SHARE = 0.2;

/** An employee for whom no legal line was found, and whether it is proved that there is none. */
export interface Stuck {
  readonly employee: number;
  readonly isProved: boolean;
}

export function wholeRegion(state: SearchState, lines: readonly Int16Array[]): Region {
  return new Region(state, lines, [...state.roster.employees.keys()], { from: 0, to: state.roster.period.days });
}

function* lineByBranching(
  { roster, ownRules, context }: SearchState,
  employee: number,
): Work<Int16Array | 'impossible' | 'unknown'> {
  const program = compileRoster({ ...roster, rules: ownRules[employee].filter(({ weight }) => weight === null) });
  const { status, x } = yield* solveSmallMip(context, program.problem(), BRANCHING_SHARE * context.timeBudget);
  return x ? linesAt(program, x)[employee] : status === 'infeasible' ? 'impossible' : 'unknown';
}

/** A legal line for each employee in turn: their start or published line, or the nearest to it; or else the one most needed. */
export function* construct(state: SearchState): Work<Int16Array[] | Stuck> {
  const { roster, context, spaces } = state;
  const start = context.start ? gridOf(roster, context.start) : roster.published?.map((line) => Int16Array.from(line));
  const region = wholeRegion(state, []);
  const supply = new Supply(state);
  const lines: Int16Array[] = [];
  for (const band of state.bands) {
    if (start) band.lift();
    else band.expect(state.penalty);
  }
  for (const employee of context.random.shuffle(Int32Array.from(spaces.keys()))) {
    // Threads that share one first roster can merge what they then gain.
    const found = state.current();
    if (found) return [...found.lines];
    supply.withdraw(employee);
    const wanted = start?.[employee];
    const prices = wanted ? region.prices.fill(0) : region.setMarginalPrices(employee, supply);
    wanted?.forEach((choice, day) => (prices[day * region.choices + choice] = -state.penalty));
    let line =
      wanted && spaces[employee].costOf(wanted) < Infinity ? wanted : firstLine(spaces[employee], prices, state.tools);
    if (line === 'unknown' && context.mayBranch) line = yield* lineByBranching(state, employee);
    if (typeof line === 'string') return { employee, isProved: line === 'impossible' };
    region.count(employee, (lines[employee] = line), 1);
    yield 'worked';
  }
  return lines;
}
