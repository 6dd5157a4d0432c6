import { constant, minus } from '@nint/problems/common';
import type { Timetable } from '../timetable';
import { keepsSlot, slotOf, slotText } from './fixed-slot';
import type { Rule } from './rule';

/** What became of a task of the running schedule; null if it stays. */
export function changeText(table: Timetable, t: number): string | null {
  const { shop } = table;
  const task = shop.tasks[t];
  if (!task.published || keepsSlot(table, t, task.published)) return null;
  return `${task.id} was to run ${slotText(shop, task, task.published)}, and now runs ${slotText(shop, task, slotOf(table, t))}.`;
}

/** Each task whose start or mode differs from the running schedule's has a cost. */
export const change: Rule = {
  name: 'change',
  review(table, findings) {
    const { tasks, weights } = table.shop;
    tasks.forEach(({ id, published }, t) => {
      if (published && !keepsSlot(table, t, published))
        findings.charge(weights.change, () => ({ task: id, message: changeText(table, t) as string }));
    });
  },
  compile(program) {
    const { tasks, weights, horizon } = program.shop;
    tasks.forEach(({ id, published }, t) => {
      if (!published || weights.change === 0) return;
      const changed = program.choice(`changed.${id}`);
      const [stays, shift] = [minus(constant(1), changed), minus(program.starts[t], constant(published.start))];
      program.atMostIf(`later.${id}`, stays, shift, horizon);
      program.atMostIf(`earlier.${id}`, stays, minus(constant(0), shift), published.start);
      program.ordered(
        `otherMode.${id}`,
        program.overModes(t, (_, mode) => Number(mode !== published.mode)),
        changed,
      );
      program.charge(weights.change, changed);
    });
  },
};
