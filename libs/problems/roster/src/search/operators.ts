// The ways to improve a working solution. Each frees a region, solves it anew, and returns the gain.
import { range, sumOver } from '@nint/numerics';
import type { Operator, Work } from '@nint/problems/common';
import type { Days } from '../lines/line-window';
import { DAYS_IN_WEEK, SUNDAY, weekdayOf } from '../roster';
import { wholeRegion } from './construct';
import { multiplierDescent } from './multiplier-descent';
import { Region } from './region';
import { Relaxation } from './relaxation';
import { roundedUp } from './round-bound';
import type { WorkingSolution, SearchState } from './search-state';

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
/** Where the lines are too long for that LP, the descent with multipliers comes first, for at most this share of the time that is left. */
const OPENING_DESCENT = { share: 0.65, passes: 400 };

/** The employees from whom the time of a pass is judged. */
const SAMPLE = 4;
/** Each delivery is verified in full, so single lines are improved in batches. */
const LINES_AT_ONCE = 15;

function workingOf(state: SearchState): WorkingSolution {
  const working = state.current() as WorkingSolution;
  for (const band of state.bands) band.fit(working.lines, state.penalty);
  return working;
}

/** Submits a region's new stretches. Where another thread has moved on meanwhile, they are fitted into its working solution. */
function* deliver(region: Region, stretches: Int16Array[], before: WorkingSolution): Work<number> {
  const { state, employees, days } = region;
  const [own, latest] = [region.linesWith(stretches), state.current() as WorkingSolution];
  const cost = latest === before ? state.submit(own) : state.costOf(own);
  if (latest === before || cost >= before.cost) return Math.max(0, before.cost - cost);
  const merged = region.linesWith(stretches, latest.lines);
  const clashing = employees.filter((employee) => state.spaces[employee].costOf(merged[employee]) === Infinity);
  for (const employee of clashing) merged[employee] = latest.lines[employee];
  const again = new Region(state, merged, employees, days);
  yield* deliver(again, yield* descend(again, clashing.length > 0 ? 1 : 0), latest);
  if (cost < (state.current() as WorkingSolution).cost) state.submit(own);
  return before.cost - cost;
}

function* descend(region: Region, passes: number): Work<Int16Array[]> {
  const stretches = region.stretches();
  region.employees.forEach((employee, member) => region.count(employee, stretches[member], 1));
  yield* region.descend(stretches, passes);
  return stretches;
}

/** Employees in turn, in an order of this thread's own, take their best whole line beside the others'. */
function* improveLines(state: SearchState, queue: number[]): Work<number> {
  const before = workingOf(state);
  if (queue.length === 0) queue.push(...state.context.random.shuffle(Int32Array.from(before.lines.keys())));
  const region = new Region(state, before.lines, queue.splice(0, LINES_AT_ONCE), {
    from: 0,
    to: state.roster.period.days,
  });
  return yield* deliver(region, yield* descend(region, 1), before);
}

/** Mends the hard cover and budgets that a first working solution has broken, as far as one employee at a time can. */
export function* mend(state: SearchState): Work {
  let { lines } = workingOf(state);
  for (const band of state.bands) if (band.rule.weight !== null) band.lift();
  const isBroken = (): boolean =>
    !state.context.incumbent() &&
    (state.coupling.brokenDays(lines).length > 0 || state.budgets.some((budget) => budget.isBrokenBy(lines)));
  // Each pass has a new region, whose path searches keep near the lines as they then are.
  for (let pass = 0; pass < DESCENT_PASSES && isBroken(); pass++) {
    lines = yield* descend(wholeRegion(state, lines), 1);
  }
  state.submit(lines);
}

/** Solves the LP over everyone's lines, reports its bound, and dives. The bands are placed where the LP has its loads. */
function* solveWhole(state: SearchState, mostRounds: number, cooling: number): Work<number> {
  const { bands, context, roster } = state;
  const before = workingOf(state);
  for (const band of bands) band.lift();
  const region = wholeRegion(state, before.lines);
  const relaxation = new Relaxation(region);
  // On a slow machine the LP is cut short, and the dive is then as brief.
  const deadline = context.clock.now() + (WHOLE_SHARE * context.timeBudget) / 2;
  const done = yield* relaxation.settle(mostRounds, cooling, deadline);
  const rounds = context.clock.now() < deadline ? mostRounds : Math.max(WHOLE_ROUNDS.least, done);
  const bound = roundedUp(roster, yield* relaxation.bound(context.clock.now() + BOUND_SHARE * context.timeBudget));
  if (bound >= 0) context.raiseBound(bound);
  if (bands.length > 0) {
    const columnsOf = (employee: number): { line: Int16Array; share: number }[] =>
      relaxation.master.blocks[employee].map(({ plan, share }) => ({ line: plan, share }));
    for (const band of bands) band.centre(columnsOf, context.random.between(-0.5, 0.5), state.penalty);
    relaxation.recost();
    yield* relaxation.settle(rounds / 2);
  }
  region.keepMultipliers();
  const stretches = yield* relaxation.dive(DIVE_RANGE ** (1 / rounds));
  yield* region.descend(stretches, DESCENT_PASSES);
  return Math.max(0, before.cost - state.submit(region.linesWith(stretches)));
}

/** Around a day on which hard cover is broken, or else anywhere. */
function someDays(state: SearchState, length: number): Days {
  const {
    roster,
    context: { random },
  } = state;
  const { days } = roster.period;
  const broken = state.isWorkingIllegal() ? state.coupling.brokenDays((state.current() as WorkingSolution).lines) : [];
  // A window may hang over either end, so that the first and the last days are freed as often as any.
  const middle = broken.length > 0 ? random.pick(broken) : random.below(days + length / 2) - length / 4;
  const from = Math.min(Math.max(0, Math.floor(middle - length / 2)), days - length);
  const to = from + length;
  return { from, to: to < days && weekdayOf(roster, to) === SUNDAY ? to + 1 : to };
}

function* solveNeighbourhood(state: SearchState, days: Days, employeeCount: number, growth: number): Work<number> {
  const { random } = state.context;
  const before = workingOf(state);
  if (state.bands.length > 0 && random.next() < NUDGE_CHANCE)
    random.pick(state.bands).nudge(random.pick([-1, 1]), state.penalty);
  const employees = [...random.shuffle(Int32Array.from(before.lines.keys())).subarray(0, employeeCount)];
  const region = new Region(state, before.lines, employees, days);
  const relaxation = new Relaxation(region, before.cost);
  yield* relaxation.settle(NEIGHBOURHOOD_ROUNDS);
  if (employees.length === before.lines.length) region.keepMultipliers();
  const stretches = yield* relaxation.dive(growth);
  yield* region.descend(stretches, DESCENT_PASSES);
  return yield* deliver(region, stretches, before);
}

/** About how long one path search for everyone takes, from a sample of the employees. */
function passTime(state: SearchState): number {
  const region = wholeRegion(state, workingOf(state).lines);
  const count = region.employees.length;
  const sample = range(0, SAMPLE).map((k) => region.searchOf(Math.floor((k * count) / SAMPLE)).work());
  return (count * sumOver(sample, (work) => work)) / SAMPLE / state.context.clock.operationsIn(1);
}

/**
 * The operators are in the order of their first runs: a quick dive on everyone comes first, so that a good roster comes
 * early. `opening` is run once, as soon as there is a legal roster, since its early passes are seldom legal.
 */
export function operatorsFor(state: SearchState): {
  operators: Operator[];
  opening: ((secondsLeft: number) => Work<number>) | null;
} {
  const { roster, context } = state;
  const affordable = (WHOLE_SHARE * context.timeBudget) / (2 * passTime(state));
  const neighbourhoods = (context.mayBranch ? NEIGHBOURHOODS : []).map((size): Operator => {
    const days = Math.min(size.days, roster.period.days);
    const run = (): Work<number> => solveNeighbourhood(state, someDays(state, days), size.employees, size.growth);
    return { share: 1, run };
  });
  const length = roster.period.days / LONG_LINE;
  const isAffordable = affordable >= WHOLE_ROUNDS.least * Math.max(1, length) ** 2;
  const descent = (secondsLeft: number): Work<number> =>
    multiplierDescent(
      state,
      OPENING_DESCENT.passes,
      OPENING_DESCENT.share * Math.max(secondsLeft, context.timeBudget / 10),
    );
  // A replan is near its goal already.
  const opening = (length > 1 || !isAffordable) && !roster.published ? descent : null;
  if (!isAffordable) {
    const queue: number[] = [];
    return { opening, operators: [{ share: SHARES.lines, run: () => improveLines(state, queue) }, ...neighbourhoods] };
  }
  let runs = 0;
  const run = (): Work<number> => solveWhole(state, Math.min(WHOLE_ROUNDS.most, affordable), runs++ > 0 ? COOLING : 1);
  return {
    opening,
    operators: [...neighbourhoods.slice(0, 1), { share: SHARES.whole, run }, ...neighbourhoods.slice(1)],
  };
}
