// The attempts of fix-propagate-repair. No one order or value suits every model, and an attempt takes milliseconds.
import type { Attempt } from './fix-propagate-repair';
import { orderByPoint, type OrderContext, ORDERS } from './orders';
import { valueByPoint, VALUES } from './values';

type Recipe = readonly [order: keyof typeof ORDERS, value: keyof typeof VALUES, onFailure: Attempt['onFailure']];

/** These succeed most often, and on different models. Later attempts are drawn at random. */
const FIRST_RECIPES: readonly Recipe[] = [
  ['written', 'loose', 'repair'],
  ['written', 'cheap', 'repair'],
  ['dearest', 'cheapOrLoose', 'repair'],
  ['longestColumn', 'loose', 'repair'],
  ['written', 'up', 'backtrack'],
  ['scarceChoices', 'needed', 'repair'],
  ['random', 'dear', 'repair'],
  ['cheapChoices', 'needed', 'repair'],
  ['firstChoices', 'neededOrLoose', 'repair'],
  ['reversed', 'cheap', 'backtrack'],
];
export const FIRST_ATTEMPTS = FIRST_RECIPES.length;

/** The work of an attempt, in passes over the problem. Each later one has one pass more. */
const PASSES = 30;
/** A relaxed point is rounded up from a fraction in this range. */
const THRESHOLDS = [0.02, 0.6] as const;
/** The order of a relaxed point's fractions is disturbed by up to this share. */
const ORDER_NOISE = 0.5;

export function blindAttempt(context: OrderContext, turn: number): Attempt {
  const { random } = context;
  const anyOf = <Key extends string>(table: Record<Key, unknown>): Key => random.pick(Object.keys(table) as Key[]);
  const [order, value, onFailure]: Recipe = FIRST_RECIPES[turn] ?? [
    anyOf(ORDERS),
    anyOf(VALUES),
    random.pick(['repair', 'repair', 'backtrack'] as const),
  ];
  return { order: ORDERS[order](context), value: VALUES[value], onFailure, passes: PASSES + turn };
}

export function guidedAttempt(context: OrderContext, point: Float64Array): Attempt {
  const { random } = context;
  return {
    order: orderByPoint(context, point, ORDER_NOISE * random.next()),
    value: valueByPoint(point, random.scaleBetween(...THRESHOLDS)),
    onFailure: 'repair',
    passes: PASSES,
  };
}
