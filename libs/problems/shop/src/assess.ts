import type { CostPart, Remark } from '@nint/problems/common';
import { RULES } from './rules';
import type { Shop } from './shop';
import { ShopProgram } from './shop-program';
import type { Timetable } from './timetable';

/** By the rules' own checks; infinite where a hard rule is broken. */
export function timetableCost(table: Timetable): number {
  let total = 0;
  const findings = { breach: () => void (total = Infinity), charge: (cost: number) => void (total += cost) };
  for (const rule of RULES) rule.review(table, findings);
  return total;
}

/** Every breach of a hard rule and every cost, in words. */
export function assess(table: Timetable): { violations: Remark[]; costs: CostPart[] } {
  const [violations, costs]: [Remark[], CostPart[]] = [[], []];
  for (const { name: rule, review } of RULES) {
    review(table, {
      breach: (wording) => violations.push({ rule, ...wording() }),
      charge: (cost, wording) => cost > 0 && costs.push({ rule, ...wording(), cost }),
    });
  }
  return { violations, costs };
}

/** A linear model with the same least cost. */
export function compileShop(shop: Shop): ShopProgram {
  const program = new ShopProgram(shop);
  for (const rule of RULES) rule.compile(program);
  return program;
}
