import { rounded } from '@nint/tables';
import { slotText } from './fixed-slot';
import type { Rule } from './rule';

/** What the chosen modes cost, such as a subcontractor's price. */
export const modeCost: Rule = {
  name: 'modeCost',
  review(table, findings) {
    const { shop, modes } = table;
    shop.tasks.forEach((task, t) => {
      const { cost } = table.mode(t);
      if (cost > 0)
        findings.charge(shop.weights.modeCost * cost, () => ({
          task: task.id,
          message: `${task.id} costs ${rounded(cost)} ${slotText(shop, task, { modes: [modes[t]] })}.`,
        }));
    });
  },
  compile(program) {
    const { tasks, weights } = program.shop;
    tasks.forEach((_, t) =>
      program.charge(
        weights.modeCost,
        program.overModes(t, ({ cost }) => cost),
      ),
    );
  },
};
