// The ways to improve a draft. Each frees a region, solves it anew, and returns the gain.
import type { Work } from '../../lane-context';
import { range, sumOver } from '../../lists';
import type { Tactic } from '../../portfolio';
import { K, LOG } from '../../tune';
import type { Days } from '../lines/line-window';
import { DAYS_IN_WEEK, SUNDAY, weekdayOf } from '../roster';
import { wholeRegion } from './construct';
import { Region } from './region';
import { Relaxation } from './relaxation';
import { roundedUp } from './round-bound';
import type { Draft, Workshop } from './workshop';

/** The sizes of the neighbourhoods, each with how far z rises in a round of its dive. */
const NEIGHBOURHOODS = [
  { days: 2 * DAYS_IN_WEEK, employees: Infinity, growth: K('g1', 1.5) },
  { days: 4 * DAYS_IN_WEEK, employees: K('e2', 20), growth: K('g2', 1.3) },
  { days: DAYS_IN_WEEK, employees: Infinity, growth: K('g3', 1.5) },
  { days: Infinity, employees: K('e4', 5), growth: K('g4', 1.4) },
  { days: 8 * DAYS_IN_WEEK, employees: K('e5', 10), growth: K('g5', 1.3) },
];
/** A neighbourhood begins from the last one's multipliers, so a few rounds settle it. */
const NEIGHBOURHOOD_ROUNDS = K('nr', 5);
const DESCENT_PASSES = 4;
/** The rounds of the LP of the whole roster and of its dive, each: at least, and at most. */
const WHOLE_ROUNDS = { least: K('wl', 12), most: K('wm', 50) };
/** The whole roster's LP and dive may take this share of the horizon. */
const WHOLE_SHARE = K('ws', 0.4);
/** z rises by about this factor before every member is decided. */
const DIVE_RANGE = 300;
/** How often a neighbourhood tries the bands in another place. */
const NUDGE_CHANCE = 0.3;

const SAMPLE = 4;
const LINES_AT_ONCE = K('lao', 15);

function draftOf(shop: Workshop): Draft {
  const draft = shop.current() as Draft;
  for (const band of shop.bands) band.fit(draft.lines, shop.penalty);
  return draft;
}

/** Submits a region's new stretches. Where another thread has moved on meanwhile, they are tried on its draft too. */
function* deliver(region: Region, stretches: Int16Array[], before: Draft): Work<number> {
  const { shop, employees, days } = region;
  const latest = shop.current() as Draft;
  const gain = Math.max(0, before.cost - shop.submit(region.linesWith(stretches)));
  if (gain === 0 || latest === before) return gain;
  const merged = region.linesWith(stretches, latest.lines);
  for (const employee of employees)
    if (shop.spaces[employee].costOf(merged[employee]) === Infinity) merged[employee] = latest.lines[employee];
  if (shop.submit(merged) < latest.cost) return gain;
  const again = new Region(shop, merged, employees, days);
  shop.submit(again.linesWith(yield* descend(again, 1)));
  return gain;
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
  const region = wholeRegion(shop, draftOf(shop).lines);
  shop.submit(region.linesWith(yield* descend(region, DESCENT_PASSES)));
}

/** Solves the LP over everyone's lines, reports its bound, and dives. The bands are placed where the LP has its loads. */
function* solveWhole(shop: Workshop, rounds: number): Work<number> {
  const { bands, context, roster } = shop;
  const before = draftOf(shop);
  for (const band of bands) band.lift();
  const region = wholeRegion(shop, before.lines);
  const relaxation = new Relaxation(region);
  yield* relaxation.settle(rounds);
  const bound = roundedUp(roster, yield* relaxation.bound());
  LOG('bound', bound, relaxation.value(), rounds); // TUNE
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

function someDays({ roster, context: { random } }: Workshop, length: number): Days {
  const { days } = roster.period;
  // A window may hang over either end, so that the first and the last days are freed as often as any.
  const from = Math.min(Math.max(0, random.below(days + length / 2) - Math.ceil(0.75 * length)), days - length);
  const to = from + length;
  return { from, to: to < days && weekdayOf(roster, to) === SUNDAY ? to + 1 : to };
}

function* solveNeighbourhood(shop: Workshop, dayCount: number, employeeCount: number, growth: number): Work<number> {
  const { random } = shop.context;
  const before = draftOf(shop);
  if (shop.bands.length > 0 && random.next() < NUDGE_CHANCE)
    random.pick(shop.bands).nudge(random.pick([-1, 1]), shop.penalty);
  const employees = [...random.shuffle(Int32Array.from(before.lines.keys())).subarray(0, employeeCount)];
  const region = new Region(shop, before.lines, employees, someDays(shop, dayCount));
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

export function tacticsFor(shop: Workshop): Tactic[] {
  const { roster, context } = shop;
  const affordable = (WHOLE_SHARE * context.horizon) / (2 * passTime(shop));
  LOG('pass', passTime(shop)); // TUNE
  const rounds = Math.min(WHOLE_ROUNDS.most, affordable);
  const neighbourhoods = (context.mayBranch ? NEIGHBOURHOODS : []).map((size, k): Tactic => {
    const [days, employees] = [
      Math.min(size.days, roster.period.days),
      Math.min(size.employees, roster.employees.length),
    ];
    return {
      name: `${employees}×${days}`,
      share: K('s' + (k + 1), 1),
      run: () => solveNeighbourhood(shop, days, employees, size.growth),
    };
  });
  const queue: number[] = [];
  if (rounds < WHOLE_ROUNDS.least)
    return [{ name: 'lines', share: K('ls', 4), run: () => improveLines(shop, queue) }, ...neighbourhoods];
  return [{ name: 'whole', share: K('wshare', 3), run: () => solveWhole(shop, rounds) }, ...neighbourhoods];
}
