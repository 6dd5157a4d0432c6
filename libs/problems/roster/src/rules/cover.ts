import { excessOver, type Limit, total } from '@nint/problems/common';
import { counted } from '@nint/tables';
import type { Employee, Grid, Roster } from '../roster';
import { choiceName, dayName } from '../wording';
import type { RuleKind } from './rule-kind';

/** The people who are counted on one shift of one day. Someone counts under every skill that they have. */
export interface Post {
  readonly day: number;
  readonly shift: number;
  /** Null for everyone. */
  readonly skill: string | null;
}

/** One limit on a post. A wanted number is a soft least and a soft most. */
export interface Cover extends Post, Limit {
  readonly kind: 'cover';
  readonly isWanted: boolean;
}

export function qualifies({ skills }: Employee, skill: string | null): boolean {
  return skill === null || skills.includes(skill);
}

export function headcount({ day, shift, skill }: Post, roster: Roster, grid: Grid): number {
  let count = 0;
  for (let e = 0; e < grid.length; e++) if (grid[e][day] === shift && qualifies(roster.employees[e], skill)) count++;
  return count;
}

function post({ day, shift }: Post, roster: Roster): string {
  return `${choiceName(roster, shift)} on ${dayName(roster, day)}`;
}

function people({ skill }: Post, count: number): string {
  return `${counted(count, 'person', 'people')}${skill === null ? '' : ` with the skill ${skill}`}`;
}

export const cover: RuleKind<Cover> = {
  state: (rule, roster) =>
    `${post(rule, roster)} ${rule.side === 'least' ? 'needs' : 'takes'} at ${rule.side} ${people(rule, rule.limit)}.`,
  span: ({ day }) => [day, day],

  check(rule, roster, grid) {
    const count = headcount(rule, roster, grid);
    const amount = excessOver(rule, count);
    const explain = (): string =>
      `${post(rule, roster)} has ${people(rule, count)}; the ${rule.isWanted ? 'wanted number' : rule.side} is ${rule.limit}.`;
    return amount > 0 ? [{ employee: null, day: rule.day, amount, explain }] : [];
  },

  compile(rule, program) {
    const present = program.roster.employees.flatMap((employee, e) =>
      qualifies(employee, rule.skill) ? [program.has(e, rule.day, rule.shift)] : [],
    );
    program.limit(program.prefix, total(present), rule);
  },
};
