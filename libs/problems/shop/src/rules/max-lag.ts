import { minus } from '@nint/problems/common';
import { datesOf } from '../dates';
import { NEVER, type Precedence, type Shop } from '../shop';
import { conditionsOn, type Rule } from './rule';

function demand(shop: Shop, { before, after, maxLag }: Precedence): string {
  return `${shop.tasks[after].id} must start within ${datesOf(shop).span(maxLag)} of the end of ${shop.tasks[before].id}`;
}

/** A task starts no later than the greatest lag after its predecessor has ended. */
export const maxLag: Rule = {
  name: 'maxLag',
  review({ shop, starts, ends }, findings) {
    for (const arc of shop.precedences) {
      const wait = starts[arc.after] - ends[arc.before];
      if (wait <= arc.maxLag) continue;
      findings.breach(() => ({
        task: shop.tasks[arc.after].id,
        message: `${demand(shop, arc)}, but it waits for ${datesOf(shop).span(wait)}.`,
      }));
    }
  },
  compile(program) {
    const { shop, starts, ends } = program;
    for (const { before, after, maxLag } of shop.precedences.filter((arc) => arc.maxLag < NEVER))
      program.atMost(
        `within.${shop.tasks[before].id}.${shop.tasks[after].id}`,
        minus(starts[after], ends[before]),
        maxLag,
      );
  },
  conditions: (shop) =>
    conditionsOn(
      shop,
      'precedences',
      (arc) => arc.maxLag < NEVER && { task: shop.tasks[arc.after].id, message: `${demand(shop, arc)}.` },
      { maxLag: NEVER },
    ),
};
