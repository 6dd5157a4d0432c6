// Why no legal roster exists: a deletion filter over the hard rules, in which every deletion rests on a proof.
import { deletionFilter } from '@nint/numerics';
import { type Conflict, type ScheduleContext, solveSmallMip, type Work } from '@nint/problems/common';
import { compileRoster, linesAt } from './compile';
import { firstLine } from './lines/first-line';
import { LineSpaces } from './lines/line-space';
import { assignmentCount, choiceCount, type Roster } from './roster';
import { kindOf, ownerOf, type Rule } from './rules';
import { construct, wholeRegion } from './search/construct';
import { Relaxation } from './search/relaxation';
import { SearchState } from './search/search-state';
import { placeOf, spanName } from './wording';
import { findShortage } from './shortage';

/** The share of the time budget for making a conflict small, and of that, the most for one question. */
const SHRINKING_SHARE = 0.3;
const QUESTION_SHARE = 0.1;
/** The share for looking for a sum that shows a shortage. */
const ARITHMETIC_SHARE = 0.15;
/** Column generation is given this many tries of so many rounds. */
const LP = { tries: 4, rounds: 8, growth: 1.5 };
/** With more employees × days × shifts, HiGHS would not leave its first LP in time. */
const MAX_CELLS_TO_BRANCH = 100_000;
/** The path search's effort for a question, past which the rules in doubt are simply kept. */
const QUESTION_EFFORT = 3;

const MAX_LISTED = 500;

type Verdict = Int16Array[] | 'impossible' | 'unknown';

/** A legal roster under hard rules alone, or the proof that there is none: by column generation, or else by branching. */
export function* judge(roster: Roster, context: ScheduleContext, deadline: number): Work<Verdict> {
  const { clock } = context;
  const ignore = (): void => undefined;
  const state = new SearchState(roster, {
    ...context,
    start: null,
    incumbent: () => null,
    offer: ignore,
    record: ignore,
  });
  const first = yield* construct(state);
  if (!Array.isArray(first)) return first.isProved ? 'impossible' : 'unknown';
  if (state.costOf(first) === 0) return first;

  for (const band of state.bands) band.lift();
  const relaxation = new Relaxation(wholeRegion(state, first));
  for (let tries = 0; tries < LP.tries && clock.now() < deadline; tries++) {
    yield* relaxation.settle(LP.rounds);
    // With no soft rule, any cost is that of a broken hard one.
    if ((yield* relaxation.bound(deadline)) > 1e-6 * state.penalty) return 'impossible';
  }
  if (clock.now() >= deadline) return 'unknown';
  const lines = yield* relaxation.dive(LP.growth);
  if (state.costOf(lines) === 0) return lines;

  if (!context.mayBranch || assignmentCount(roster) > MAX_CELLS_TO_BRANCH) return 'unknown';
  const program = compileRoster(roster);
  const { status, x } = yield* solveSmallMip(context, program.problem(), deadline - clock.now());
  return x ? linesAt(program, x) : status === 'infeasible' ? 'impossible' : 'unknown';
}

/** Drops whole kinds of rules, the hardest to follow first, and then ever shorter runs of the rest. */
function* shrink(
  all: readonly Rule[],
  context: ScheduleContext,
  isImpossible: (rules: Rule[], deadline: number) => Work<boolean>,
): Work<Rule[]> {
  const { clock } = context;
  const budget = SHRINKING_SHARE * context.timeBudget;
  const deadline = clock.now() + budget;
  let rules = all.filter(({ weight }) => weight === null).toReversed();
  const hasTime = (): boolean => clock.now() < deadline;
  const trial = (rest: Rule[]): Work<boolean> =>
    isImpossible(rest, Math.min(deadline, clock.now() + QUESTION_SHARE * budget));
  for (const kind of new Set(rules.map((rule) => rule.kind))) {
    const rest = rules.filter((rule) => rule.kind !== kind);
    if (hasTime() && (yield* trial(rest))) rules = rest;
  }
  return (yield* deletionFilter(rules, trial, hasTime)).toReversed();
}

function conflictOf(roster: Roster, rules: readonly Rule[], arithmetic?: string): Conflict {
  const days = rules.flatMap((rule) => (rule.kind === 'cover' ? [rule.day] : [])).sort((a, b) => a - b);
  const owners = new Set(rules.map(ownerOf));
  const [owner] = owners;
  let summary = 'The work cannot be spread as fairly as the rules demand.';
  const has = (...kinds: Rule['kind'][]): boolean => rules.some(({ kind }) => kinds.includes(kind));
  const within = has('budget') ? ' within the budget' : '';
  if (arithmetic) summary = arithmetic;
  else if (days.length > 0)
    summary = `The cover ${spanName(roster, days[0], days[days.length - 1])} cannot be met${within}.`;
  else if (has('budget')) summary = 'The work that the rules demand cannot be paid for within the budget.';
  else if (has('together', 'notTogether')) summary = 'The rules on who works together cannot all be kept.';
  else if (owners.size === 1 && owner !== null)
    summary = `No line of work for ${roster.employees[owner].name} keeps all of their rules.`;
  if (rules.length > MAX_LISTED)
    summary += ` Of the ${rules.length} rules in the conflict, the first ${MAX_LISTED} are listed.`;
  const coupledFirst = rules.toSorted((a, b) => Number(ownerOf(a) !== null) - Number(ownerOf(b) !== null));
  return {
    name: roster.name,
    summary,
    rules: coupledFirst.slice(0, MAX_LISTED).map((rule) => {
      const kind = kindOf(rule);
      return {
        rule: rule.kind,
        ...placeOf(roster, ownerOf(rule), kind.span?.(rule)[0] ?? null),
        message: kind.state(rule, roster),
      };
    }),
  };
}

/** For an employee who provably has no legal line. */
export function* ownConflict({ roster, ownRules, tools, context }: SearchState, employee: number): Work<Conflict> {
  const maker = new LineSpaces(roster);
  const noPrices = new Float64Array(roster.period.days * choiceCount(roster));
  const rules = yield* shrink(ownRules[employee], context, function* (some) {
    yield 'worked';
    return firstLine(maker.of(employee, some), noPrices, tools, QUESTION_EFFORT) === 'impossible';
  });
  return conflictOf(roster, rules);
}

/** For a roster of hard rules alone. Null unless it is known, or arithmetic shows, that they cannot all hold. */
export function* sharedConflict(roster: Roster, context: ScheduleContext, isProved: boolean): Work<Conflict | null> {
  const deadline = context.clock.now() + ARITHMETIC_SHARE * context.timeBudget;
  const shortage = yield* findShortage(roster, context, deadline);
  if (!shortage && !isProved) return null;
  const rules = yield* shrink(shortage?.rules ?? roster.rules, context, function* (some, until) {
    return (yield* judge({ ...roster, rules: some }, context, until)) === 'impossible';
  });
  const summary = (shortage ?? (yield* findShortage({ ...roster, rules }, context, deadline, true)))?.summary;
  return conflictOf(roster, rules, summary);
}
