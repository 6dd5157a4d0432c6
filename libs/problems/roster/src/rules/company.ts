// People who must, or must not, work together.
import { range } from '@nint/numerics';
import { excessOver, type Weight } from '@nint/problems/common';
import { counted } from '@nint/tables';
import type { Workplace, Shifts } from '../workplace';
import { dayName, type NamedDays, onDays, peopleNames, shiftNames } from '../wording';
import { compileLimits, countOf, isCounted } from './headcount';
import type { Headcount, HeadcountLimit, RuleKind } from './rule-kind';
import type { RuleReader } from './rule-row';

/** Together means on the same shift at the same site. Shifts that the rule names count as one. */
interface Company {
  readonly employees: readonly number[];
  readonly shifts: Shifts;
  readonly on?: NamedDays;
  readonly weight: Weight;
}

/** Each of the employees works only beside one of `others`; or, with no others, they all work the same shifts. */
export interface Together extends Company {
  readonly kind: 'together';
  readonly others: readonly number[] | null;
}

/** At most `limit` of the employees work together. */
export interface Apart extends Company {
  readonly kind: 'notTogether';
  readonly limit: number;
}

/** Each shift, day and site at which people could meet. */
function meetings({ shifts, on }: Company, roster: Workplace): Omit<Headcount, 'people'>[] {
  const groups = shifts ? [shifts] : roster.shifts.map((_, k) => [k + 1]);
  return groups.flatMap((group) => {
    const sites = new Set(
      roster.choices.flat().flatMap(({ shift, site }) => (site && group.includes(shift) ? [site] : [])),
    );
    return (on?.days ?? range(0, roster.period.days)).flatMap((day) =>
      (sites.size > 0 ? [...sites] : [null]).map((site) => ({
        slots: group.map((shift) => ({ day, shift })),
        skill: null,
        site,
      })),
    );
  });
}

function meetingName({ slots, site }: Headcount, roster: Workplace): string {
  const shifts = slots.map(({ shift }) => shift);
  return `${shiftNames(roster, shifts)}${site === null ? '' : ` at ${site}`} on ${dayName(roster, slots[0].day)}`;
}

function scopeName({ shifts, on }: Company, roster: Workplace): string {
  return `${shifts ? ` on ${shiftNames(roster, shifts)}` : ''}${onDays(on)}`;
}

/** A rule that is nothing but limits on headcounts. */
function companyRule<R extends Company>(
  state: RuleKind<R>['state'],
  limits: (rule: R, roster: Workplace) => HeadcountLimit[],
  explain: (rule: R, roster: Workplace, headcount: Headcount, present: readonly number[]) => string,
): RuleKind<R> {
  return {
    state,
    limits,
    check: (rule, roster, grid) =>
      limits(rule, roster).flatMap((limit) => {
        const { headcount } = limit;
        const [amount, { day }] = [excessOver(limit, countOf(headcount, roster, grid)), headcount.slots[0]];
        const present = (): number[] =>
          (headcount.people?.added ?? []).filter((employee) => isCounted(headcount, roster, day, grid[employee][day]));
        return amount > 0
          ? [{ employee: null, day, amount, explain: () => explain(rule, roster, headcount, present()) }]
          : [];
      }),
    compile: (rule, program) => compileLimits(limits(rule, program.roster), program),
  };
}

export const together = companyRule<Together>(
  (rule, roster) =>
    rule.others
      ? `${peopleNames(roster, rule.employees)} may work only beside ${peopleNames(roster, rule.others, 'or')}${scopeName(rule, roster)}.`
      : `${peopleNames(roster, rule.employees)} work together${scopeName(rule, roster)}.`,
  // Where each needs the next in a ring, they work all or none.
  (rule, roster) =>
    meetings(rule, roster).flatMap((meeting) =>
      rule.employees.map((employee, k, all): HeadcountLimit => {
        const subtracted = rule.others?.filter((other) => other !== employee) ?? [all[(k + 1) % all.length]];
        return {
          headcount: { ...meeting, people: { added: [employee], subtracted } },
          side: 'most',
          limit: 0,
          weight: rule.weight,
        };
      }),
    ),
  (_rule, roster, headcount, present) =>
    `${peopleNames(roster, present)} works ${meetingName(headcount, roster)} without ` +
    `${peopleNames(roster, headcount.people?.subtracted ?? [], 'or')}.`,
);

export const notTogether = companyRule<Apart>(
  (rule, roster) =>
    `Of ${peopleNames(roster, rule.employees)}, at most ${counted(rule.limit, 'works', 'work')} at a time${scopeName(rule, roster)}.`,
  (rule, roster) =>
    meetings(rule, roster).map((meeting) => ({
      headcount: { ...meeting, people: { added: rule.employees, subtracted: [] } },
      side: 'most',
      limit: rule.limit,
      weight: rule.weight,
    })),
  (rule, roster, headcount, present) =>
    `${peopleNames(roster, present)} work ${meetingName(headcount, roster)}; at most ${rule.limit} of them may.`,
);

export const readTogether: RuleReader<Together> = (row) => {
  const { employees, weight } = row;
  const others = row.others();
  row.require('who');
  if (!others && employees.length === 1) row.refuse('who', 'together needs two people or more, or the column "with"');
  return { kind: 'together', employees, others, shifts: row.shifts(), on: row.days(), weight };
};

export const readNotTogether: RuleReader<Apart> = (row) => {
  const { employees, weight } = row;
  row.require('who');
  if (employees.length === 1) row.refuse('who', 'notTogether needs two people or more');
  const limit = row.has('limit') ? row.count() : 1;
  return { kind: 'notTogether', employees, limit, shifts: row.shifts(), on: row.days(), weight };
};
