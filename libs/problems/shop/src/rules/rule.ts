import type { Place } from '@nint/problems/common';
import type { Budget, Job, Precedence, Resource, Shop, Task } from '../shop';
import type { ShopProgram } from '../shop-program';
import type { Timetable } from '../timetable';

/** Where something is, and what it is in a planner's words. It is made only when someone will read it. */
export type Wording = () => Place & { readonly message: string };

export interface Findings {
  /** A hard rule is broken. */
  breach(wording: Wording): void;
  charge(cost: number, wording: Wording): void;
}

/** A copy of a shop from which conditions are being lifted. */
export interface ShopDraft extends Omit<Shop, 'horizon'> {
  horizon: number;
  jobs: Job[];
  tasks: Task[];
  precedences: Precedence[];
  resources: Resource[];
  budgets: Budget[];
}

/** One instance of a hard rule, as a conflict names it. */
export interface Condition {
  readonly wording: Wording;
  lift(draft: ShopDraft): void;
}

/** A rule of a shop. To add one, give it a file here and a line in `index.ts`. */
export interface Rule {
  readonly name: string;
  /** Its check, its cost and their explanation. Every schedule is judged by this alone. */
  review(table: Timetable, findings: Findings): void;
  /** Its rows and costs in the linear model. */
  compile(program: ShopProgram): void;
  conditions?(shop: Shop): Condition[];
}

/** A condition for each item of one of a shop's lists that has one. To lift it changes that item. */
export function conditionsOn<List extends 'jobs' | 'tasks' | 'precedences' | 'resources' | 'budgets'>(
  shop: Shop,
  list: List,
  wordingOf: (item: Shop[List][number], place: number) => ReturnType<Wording> | false,
  lifted: Partial<Shop[List][number]>,
): Condition[] {
  return shop[list].flatMap((item, place) => {
    const wording = wordingOf(item, place);
    const lift = (draft: ShopDraft): void =>
      void Object.assign(draft[list], { [place]: { ...draft[list][place], ...lifted } });
    return wording ? [{ wording: () => wording, lift }] : [];
  });
}
