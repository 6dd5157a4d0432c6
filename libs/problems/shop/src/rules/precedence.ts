import { minus } from '@nint/problems/common';
import { datesOf } from '../dates';
import type { Precedence, Shop } from '../shop';
import { momentText } from '../timetable';
import type { Rule } from './rule';

function demand(shop: Shop, { before, after, minLag }: Precedence): string {
  const lag = minLag > 0 ? `at least ${datesOf(shop).span(minLag)} ` : '';
  return `${shop.tasks[after].id} must start ${lag}after ${shop.tasks[before].id} ends`;
}

/** A task starts once its predecessor has ended, and the least lag has passed. */
export const precedence: Rule = {
  name: 'precedence',
  review(table, findings) {
    const { shop, starts, ends } = table;
    for (const arc of shop.precedences) {
      if (starts[arc.after] >= ends[arc.before] + arc.minLag) continue;
      findings.breach(() => ({
        task: shop.tasks[arc.after].id,
        message: `${demand(shop, arc)} ${momentText(shop, ends[arc.before], 'end')}, but ${table.startText(arc.after)}.`,
      }));
    }
  },
  compile(program) {
    const { shop, starts, ends } = program;
    for (const { before, after, minLag } of shop.precedences)
      program.atMost(
        `after.${shop.tasks[before].id}.${shop.tasks[after].id}`,
        minus(ends[before], starts[after]),
        -minLag,
      );
  },
  conditions: (shop) =>
    shop.precedences.map((arc) => ({
      wording: () => ({ task: shop.tasks[arc.after].id, message: `${demand(shop, arc)}.` }),
      lift: (draft) =>
        void draft.precedences.splice(
          draft.precedences.findIndex(({ before, after }) => before === arc.before && after === arc.after),
          1,
        ),
    })),
};
