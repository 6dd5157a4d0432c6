import { compileSlot, keepsSlot, slotOf, slotText } from './fixed-slot';
import { conditionsOn, type Rule } from './rule';

/** A pinned task has the start or the mode that the planner gave it. */
export const pinned: Rule = {
  name: 'pinned',
  review(table, findings) {
    const { shop } = table;
    shop.tasks.forEach((task, t) => {
      const { id, pin } = task;
      if (!pin || keepsSlot(table, t, pin)) return;
      findings.breach(() => ({
        task: id,
        message: `${id} is pinned to run ${slotText(shop, task, pin)}, but it runs ${slotText(shop, task, slotOf(table, t))}.`,
      }));
    });
  },
  compile(program) {
    program.shop.tasks.forEach(({ id, pin }, t) => pin && compileSlot(program, `pinned.${id}`, t, pin));
  },
  conditions: (shop) =>
    conditionsOn(
      shop,
      'tasks',
      (task) =>
        !!task.pin && { task: task.id, message: `${task.id} is pinned to run ${slotText(shop, task, task.pin)}.` },
      { pin: undefined },
    ),
};
