// The ways to improve a draft. Each frees a region, solves it anew, and returns the gain.
import { range, sumOver } from '@nint/numerics';
import type { Operator, Work } from '@nint/problems/common';
import type { Days } from '../lines/line-window';
import { DAYS_IN_WEEK, SUNDAY, weekdayOf } from '../roster';
import { wholeRegion } from './construct';
import { Region } from './region';
import { Relaxation } from './relaxation';
import { roundedUp } from './round-bound';
import type { Draft, Workshop } from './workshop';

/** The sizes of the neighbourhoods, each with how far z rises in a round of its dive. */
const NEIGHBOURHOODS = [
  { days: 8 * DAYS_IN_WEEK, employees: Infinity, growth: 1.4 },
  { days: 2 * DAYS_IN_WEEK, employees: Infinity, growth: 1.5 },
  { days: 4 * DAYS_IN_WEEK, employees: 20, growth: 1.3 },
  { days: DAYS_IN_WEEK, employees: Infinity, growth: 1.5 },
  { days: Infinity, employees: 5, growth: 1.4 },
  { days: 8 * DAYS_IN_WEEK, employees: 10, growth: 1.3 },
];
/** A neighbourhood begins from the last one's multipliers, so a few rounds settle it. */
const NEIGHBOURHOOD_ROUNDS = 5;
const DESCENT_PASSES = 4;
/** The rounds of the LP of the whole roster and of its dive, each: at least, and at most. */
const WHOLE_ROUNDS = { least: 12, most: 50 };
/** Lines of more days mix so slowly that the LP must be ever cheaper to be worth more than neighbourhoods. */
const LONG_LINE = 13 * DAYS_IN_WEEK;
/** The whole roster's LP and dive may take this share of the time budget. */
const WHOLE_SHARE = 0.4;
/** Its bound may take this share more, on wider path searches. */
const BOUND_SHARE = 0.02;
/** After its first run, y falls to this share over the LP's rounds. Calmer prices give a better bound. */
const COOLING = 0.2;
/** z rises by about this factor before every member is decided. */
const DIVE_RANGE = 300;
/** How often a neighbourhood tries the bands in another place. */
const NUDGE_CHANCE = 0.3;

/** The time of the whole roster's LP, or else of single lines, beside that of one size of neighbourhood. */
const SHARES = { whole: 3, lines: 2 };
/** The employees from whom the time of a pass is judged. */
const SAMPLE = 4;
/** Each delivery is verified in full, so single lines are improved in batches. */
const LINES_AT_ONCE = 15;

function draftOf(shop: Workshop): Draft {
  const draft = shop.current() as Draft;
  for (const band of shop.bands) band.fit(draft.lines, shop.penalty);
  return draft;
}

/** Submits a region's new stretches. Where another thread has moved on meanwhile, they are fitted into its draft. */
function* deliver(region: Region, stretches: Int16Array[], before: Draft): Work<number> {
  const { shop, employees, days } = region;
  const [own, latest] = [region.linesWith(stretches), shop.current() as Draft];
  const cost = latest === before ? shop.submit(own) : shop.costOf(own);
  if (latest === before || cost >= before.cost) return Math.max(0, before.cost - cost);
  const merged = region.linesWith(stretches, latest.lines);
  const clashing = employees.filter((employee) => shop.spaces[employee].costOf(merged[employee]) === Infinity);
  for (const employee of clashing) merged[employee] = latest.lines[employee];
  const again = new Region(shop, merged, employees, days);
  yield* deliver(again, yield* descend(again, clashing.length > 0 ? 1 : 0), latest);
  if (cost < (shop.current() as Draft).cost) shop.submit(own);
  return before.cost - cost;
}

function* descend(region: Region, passes: number): Work<Int16Array[]> {
  const stretches = region.stretches();
  region.employees.forEach((employee, member) => region.count(employee, stretches[member], 1));
  yield* region.descend(stretches, passes);
  return stretches;
}

/** Employees in turn, in an order of this thread's own, take their best whole line beside the others'. */
function* improveLines(shop: Workshop, queue: number[]): Work<number> {
  const before = draftOf(shop);
  if (queue.length === 0) queue.push(...shop.context.random.shuffle(Int32Array.from(before.lines.keys())));
  const region = new Region(shop, before.lines, queue.splice(0, LINES_AT_ONCE), {
    from: 0,
    to: shop.roster.period.days,
  });
  return yield* deliver(region, yield* descend(region, 1), before);
}

/** Mends the hard cover that a first draft has broken, as far as one employee at a time can. */
export function* mend(shop: Workshop): Work {
  let { lines } = draftOf(shop);
  for (const band of shop.bands) if (band.rule.weight !== null) band.lift();
  const isBroken = (): boolean => !shop.context.incumbent() && shop.posts.brokenDays(lines).length > 0;
  // Each pass has a new region, whose path searches keep near the lines as they then are.
  for (let pass = 0; pass < DESCENT_PASSES && isBroken(); pass++) {
    lines = yield* descend(wholeRegion(shop, lines), 1);
  }
  shop.submit(lines);
}

/** Solves the LP over everyone's lines, reports its bound, and dives. The bands are placed where the LP has its loads. */
function* solveWhole(shop: Workshop, mostRounds: number, cooling: number): Work<number> {
  const { bands, context, roster } = shop;
  const before = draftOf(shop);
  for (const band of bands) band.lift();
  const region = wholeRegion(shop, before.lines);
  const relaxation = new Relaxation(region);
  // On a slow machine the LP is cut short, and the dive is then as brief.
  const deadline = context.clock.now() + (WHOLE_SHARE * context.timeBudget) / 2;
  const done = yield* relaxation.settle(mostRounds, cooling, deadline);
  const rounds = context.clock.now() < deadline ? mostRounds : Math.max(WHOLE_ROUNDS.least, done);
  const bound = roundedUp(roster, yield* relaxation.bound(context.clock.now() + BOUND_SHARE * context.timeBudget));
  if (bound >= 0) context.raiseBound(bound);
  if (bands.length > 0) {
    const mixtureOf = (employee: number): { line: Int16Array; share: number }[] =>
      relaxation.mixture.blocks[employee].map(({ plan, share }) => ({ line: plan, share }));
    for (const band of bands) band.centre(mixtureOf, context.random.between(-0.5, 0.5), shop.penalty);
    relaxation.recost();
    yield* relaxation.settle(rounds / 2);
  }
  region.keepMultipliers();
  const stretches = yield* relaxation.dive(DIVE_RANGE ** (1 / rounds));
  yield* region.descend(stretches, DESCENT_PASSES);
  return Math.max(0, before.cost - shop.submit(region.linesWith(stretches)));
}

/** Around a day on which hard cover is broken, or else anywhere. */
function someDays(shop: Workshop, length: number): Days {
  const {
    roster,
    context: { random },
  } = shop;
  const { days } = roster.period;
  const broken = shop.isDraftIllegal() ? shop.posts.brokenDays((shop.current() as Draft).lines) : [];
  // A window may hang over either end, so that the first and the last days are freed as often as any.
  const middle = broken.length > 0 ? random.pick(broken) : random.below(days + length / 2) - length / 4;
  const from = Math.min(Math.max(0, Math.floor(middle - length / 2)), days - length);
  const to = from + length;
  return { from, to: to < days && weekdayOf(roster, to) === SUNDAY ? to + 1 : to };
}

function* solveNeighbourhood(shop: Workshop, days: Days, employeeCount: number, growth: number): Work<number> {
  const { random } = shop.context;
  const before = draftOf(shop);
  if (shop.bands.length > 0 && random.next() < NUDGE_CHANCE)
    random.pick(shop.bands).nudge(random.pick([-1, 1]), shop.penalty);
  const employees = [...random.shuffle(Int32Array.from(before.lines.keys())).subarray(0, employeeCount)];
  const region = new Region(shop, before.lines, employees, days);
  const relaxation = new Relaxation(region, before.cost);
  yield* relaxation.settle(NEIGHBOURHOOD_ROUNDS);
  if (employees.length === before.lines.length) region.keepMultipliers();
  const stretches = yield* relaxation.dive(growth);
  yield* region.descend(stretches, DESCENT_PASSES);
  return yield* deliver(region, stretches, before);
}

/** About how long one path search for everyone takes, from a sample of the employees. */
function passTime(shop: Workshop): number {
  const region = wholeRegion(shop, draftOf(shop).lines);
  const count = region.employees.length;
  const sample = range(0, SAMPLE).map((k) => region.searchOf(Math.floor((k * count) / SAMPLE)).work());
  return (count * sumOver(sample, (work) => work)) / SAMPLE / shop.context.clock.operationsIn(1);
}

/** In the order of their first runs. A quick dive on everyone comes first, so that a good roster comes early. */
export function tacticsFor(shop: Workshop): Operator[] {
  const { roster, context } = shop;
  const affordable = (WHOLE_SHARE * context.timeBudget) / (2 * passTime(shop));
  const neighbourhoods = (context.mayBranch ? NEIGHBOURHOODS : []).map((size): Operator => {
    const days = Math.min(size.days, roster.period.days);
    const run = (): Work<number> => solveNeighbourhood(shop, someDays(shop, days), size.employees, size.growth);
    return { share: 1, run };
  });
  if (affordable < WHOLE_ROUNDS.least * Math.max(1, roster.period.days / LONG_LINE) ** 2) {
    const queue: number[] = [];
    return [{ share: SHARES.lines, run: () => improveLines(shop, queue) }, ...neighbourhoods];
  }
  let runs = 0;
  const run = (): Work<number> => solveWhole(shop, Math.min(WHOLE_ROUNDS.most, affordable), runs++ > 0 ? COOLING : 1);
  return [...neighbourhoods.slice(0, 1), { share: SHARES.whole, run }, ...neighbourhoods.slice(1)];
}
