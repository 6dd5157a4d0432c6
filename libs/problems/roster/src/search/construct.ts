import { solveSmallMip, type Work } from '@nint/problems/common';
import { compileRoster, linesAt } from '../compile';
import { firstLine } from '../lines/first-line';
import { gridOf } from '../point';
import { Region } from './region';
import { Supply } from './supply';
import type { Workshop } from './workshop';

/** Where the path search can say nothing of an employee, branch-and-cut gets this share of the time budget. */
const BRANCHING_SHARE = 0.2;

/** An employee for whom no legal line was found, and whether it is proved that there is none. */
export interface Stuck {
  readonly employee: number;
  readonly isProved: boolean;
}

export function wholeRegion(shop: Workshop, lines: readonly Int16Array[]): Region {
  return new Region(shop, lines, [...shop.roster.employees.keys()], { from: 0, to: shop.roster.period.days });
}

function* lineByBranching(
  { roster, ownRules, context }: Workshop,
  employee: number,
): Work<Int16Array | 'impossible' | 'unknown'> {
  const program = compileRoster({ ...roster, rules: ownRules[employee].filter(({ weight }) => weight === null) });
  const { status, x } = yield* solveSmallMip(context, program.problem(), BRANCHING_SHARE * context.timeBudget);
  return x ? linesAt(program, x)[employee] : status === 'infeasible' ? 'impossible' : 'unknown';
}

/** A legal line for each employee in turn: their start or published line, or the nearest to it; or else the one most needed. */
export function* construct(shop: Workshop): Work<Int16Array[] | Stuck> {
  const { roster, context, spaces } = shop;
  const start = context.start ? gridOf(roster, context.start) : roster.published?.map((line) => Int16Array.from(line));
  const region = wholeRegion(shop, []);
  const supply = new Supply(shop);
  const lines: Int16Array[] = [];
  for (const band of shop.bands) {
    if (start) band.lift();
    else band.expect(shop.penalty);
  }
  for (const employee of context.random.shuffle(Int32Array.from(spaces.keys()))) {
    // Threads that share one first roster can merge what they then gain.
    const found = shop.current();
    if (found) return [...found.lines];
    supply.withdraw(employee);
    const wanted = start?.[employee];
    const prices = wanted ? region.prices.fill(0) : region.setMarginalPrices(employee, supply);
    wanted?.forEach((choice, day) => (prices[day * region.choices + choice] = -shop.penalty));
    let line =
      wanted && spaces[employee].costOf(wanted) < Infinity ? wanted : firstLine(spaces[employee], prices, shop.tools);
    if (line === 'unknown' && context.mayBranch) line = yield* lineByBranching(shop, employee);
    if (typeof line === 'string') return { employee, isProved: line === 'impossible' };
    region.count(employee, (lines[employee] = line), 1);
    yield 'worked';
  }
  return lines;
}
