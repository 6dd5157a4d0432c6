import { constant } from '@nint/problems/common';
import { datesOf } from '../dates';
import type { Shop, Task } from '../shop';
import { compileSlot, keepsSlot, slotOf, slotText } from './fixed-slot';
import type { Rule } from './rule';

function demand(shop: Shop, task: Task): string {
  return task.isFrozen && task.published
    ? `${task.id} has begun ${slotText(shop, task, task.published)}`
    : `${task.id} cannot start before the frozen moment, ${datesOf(shop).moment(shop.frozenBefore)}`;
}

/** What began before the frozen moment stays as published, and nothing else starts before it. */
export const frozen: Rule = {
  name: 'frozen',
  review(table, findings) {
    const { shop, starts } = table;
    shop.tasks.forEach((task, t) => {
      if (task.isFrozen && task.published ? keepsSlot(table, t, task.published) : starts[t] >= shop.frozenBefore)
        return;
      findings.breach(() => ({
        task: task.id,
        message: `${demand(shop, task)}, but here it runs ${slotText(shop, task, slotOf(table, t))}.`,
      }));
    });
  },
  compile(program) {
    const { tasks, frozenBefore } = program.shop;
    tasks.forEach(({ id, isFrozen, published }, t) => {
      if (isFrozen && published) compileSlot(program, `frozen.${id}`, t, published);
      else program.ordered(`frozen.${id}`, constant(frozenBefore), program.starts[t]);
    });
  },
  conditions: (shop) =>
    shop.frozenBefore === 0
      ? []
      : [
          {
            wording: () => ({ message: shop.tasks.map((task) => `${demand(shop, task)}.`).join(' ') }),
            lift: (draft) =>
              void Object.assign(draft, {
                frozenBefore: 0,
                tasks: draft.tasks.map((task) => ({ ...task, isFrozen: false })),
              }),
          },
        ],
};
