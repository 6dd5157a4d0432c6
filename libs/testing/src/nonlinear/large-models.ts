import { Random } from '@nint/numerics';
import {
  atMost,
  bit,
  each,
  equal,
  free,
  known,
  type KnownModel,
  leastByUse,
  minimumOn,
  minimumOver,
  real,
  sum,
  total,
  whole,
} from './known-model';

const { cos, exp, log, PI } = Math;

/** Seeded numbers with two decimals. */
function draws(seed: number, count: number, lower: number, upper: number): number[] {
  const random = new Random(seed);
  return each(count, () => Number(random.between(lower, upper).toFixed(2)));
}

/**
 * Units that cost `cost(k, u)` once switched on share a demand. It is what they would supply, each for itself, at a
 * price, so their answers to that price are optimal (Proposition 2).
 */
function switchedUnits(
  count: number,
  most: number,
  price: number,
  text: (k: number) => string,
  cost: (k: number, u: number) => number,
): KnownModel {
  const answers = each(count, (k) => minimumOn(0, most, (u) => cost(k, u) - price * u)).filter(
    ({ value }) => value < 0,
  );
  const demand = total(answers.map(({ x }) => x));
  return known(
    'min',
    sum(count, text),
    each(count, (k) => [real(`u${k}`), bit(`b${k}`)]).flat(),
    [
      equal(
        sum(count, (k) => `u${k}`),
        demand,
      ),
      ...each(count, (k) => atMost(`u${k} - ${most}*b${k}`, 0)),
    ],
    total(answers.map(({ value }) => value)) + price * demand,
  );
}

function channels(count: number): KnownModel {
  const [gain, fixed] = [draws(1, count, 2, 9), draws(2, count, 0.5, 8)];
  return switchedUnits(
    count,
    20,
    -1,
    (k) => `${fixed[k]}*b${k} - ${gain[k]}*log(1 + u${k})`,
    (k, u) => fixed[k] - gain[k] * log(1 + u),
  );
}

function queues(count: number): KnownModel {
  const [rate, fixed] = [draws(3, count, 10.5, 14), draws(4, count, 2, 20)];
  return switchedUnits(
    count,
    10,
    2,
    (k) => `${fixed[k]}*b${k} + 3*u${k}/(${rate[k]} - u${k})`,
    (k, u) => fixed[k] + (3 * u) / (rate[k] - u),
  );
}

/** Generators whose cost ripples with their output, so that each has several local optima. */
function ripples(count: number): KnownModel {
  const [slope, fixed, pace] = [draws(5, count, 1, 3), draws(6, count, 1, 9), draws(7, count, 0.8, 1.6)];
  return switchedUnits(
    count,
    10,
    4,
    (k) => `${fixed[k]}*b${k} + ${slope[k]}*u${k} + 0.15*u${k}^2 + 2*abs(sin(${pace[k]}*u${k}))`,
    (k, u) => fixed[k] + slope[k] * u + 0.15 * u * u + 2 * Math.abs(Math.sin(pace[k] * u)),
  );
}

/** Spare parts in a series system, under a budget. */
function redundancy(count: number): KnownModel {
  const [failure, price] = [draws(8, count, 0.05, 0.4), draws(9, count, 1, 9).map(Math.round)];
  const budget = Math.round(2.6 * total(price));
  const least = leastByUse(
    count,
    () => 7,
    (k) => price[k],
    (k, n) => -log(1 - failure[k] ** n),
    budget,
  );
  return known(
    'max',
    sum(count, (k) => `log(1 - ${failure[k]}^n${k})`),
    each(count, (k) => whole(`n${k}`, 1, 7)),
    [
      atMost(
        sum(count, (k) => `${price[k]}*n${k}`),
        budget,
      ),
    ],
    -Math.min(...least),
  );
}

/** A concave cost is least at a vertex, and with whole capacities the vertices are whole. */
function economiesOfScale(count: number): KnownModel {
  const [price, capacity] = [draws(10, count, 5, 15), draws(11, count, 3, 20).map(Math.round)];
  const demand = Math.round(0.4 * total(capacity));
  return known(
    'min',
    sum(count, (k) => `${price[k]}*u${k}^0.6`),
    each(count, (k) => real(`u${k}`, 0, capacity[k])),
    [
      equal(
        sum(count, (k) => `u${k}`),
        demand,
      ),
    ],
    leastByUse(
      count,
      (k) => capacity[k],
      () => 1,
      (k, n) => price[k] * n ** 0.6,
      demand,
    )[demand],
  );
}

function entropy(count: number): KnownModel {
  const energy = draws(12, count, 0, 12);
  return known(
    'min',
    sum(count, (k) => `p${k}*log(p${k}) + ${energy[k]}*p${k}`),
    each(count, (k) => real(`p${k}`)),
    [
      equal(
        sum(count, (k) => `p${k}`),
        1,
      ),
    ],
    -log(total(energy.map((e) => exp(-e)))),
  );
}

/** Output k^α is consumed or saved. With logarithmic utility, the share to save has a closed form. */
function growth(periods: number): KnownModel {
  const [alpha, discount] = [0.4, 0.97];
  let [capital, utility] = [0.05, 0];
  for (let t = 0; t < periods; t++) {
    const ratio = alpha * discount;
    const saved = (ratio * (1 - ratio ** (periods - t - 1))) / (1 - ratio ** (periods - t));
    utility += discount ** t * log((1 - saved) * capital ** alpha);
    capital = saved * capital ** alpha;
  }
  return known(
    'max',
    sum(periods, (t) => `${discount}^${t}*log(c${t})`),
    [real('k0', 0.05, 0.05), ...each(periods, (t) => [real(`c${t}`), real(`k${t + 1}`)]).flat()],
    each(periods, (t) => equal(`k${t}^${alpha} - c${t} - k${t + 1}`, 0)),
    utility,
  );
}

function valley(count: number): KnownModel {
  const terms = sum(count - 1, (k) => `100*(x${k + 1} - x${k}^2)^2 + (1 - x${k})^2`);
  return known(
    'min',
    `1 + ${terms}`,
    each(count, (k) => free(`x${k}`)),
    [],
    1,
  );
}

/** A bowl with ripples in each coordinate, of which every second is an integer. */
function eggCrate(count: number): KnownModel {
  const centre = draws(13, count, -4, 4);
  const f = (k: number, x: number): number => (x - centre[k]) ** 2 + 10 - 10 * cos(2 * PI * (x - centre[k]));
  return known(
    'min',
    sum(count, (k) => `(x${k} - ${centre[k]})^2 + 10 - 10*cos(${2 * PI}*(x${k} - ${centre[k]}))`),
    each(count, (k) => (k % 2 === 0 ? real : whole)(`x${k}`, -6, 6)),
    [],
    total(each(count, (k) => (k % 2 === 0 ? 0 : minimumOver([13], ([n]) => f(k, n - 6))))),
  );
}

/** Products of three neighbouring bits, whose optimum follows along the chain. */
function cubicChain(count: number): KnownModel {
  const [cubic, linear] = [draws(14, count, -9, 9), draws(15, count, -3, 3)];
  let least = [0, 0, 0, 0];
  for (let k = 0; k < count - 2; k++) {
    const before = least;
    least = each(4, (pair) =>
      Math.min(
        ...[0, 1].map((first) => before[2 * first + (pair >> 1)] + first * (linear[k] + (pair === 3 ? cubic[k] : 0))),
      ),
    );
  }
  const terms = sum(count - 2, (k) => `${cubic[k]}*b${k}*b${k + 1}*b${k + 2} + ${linear[k]}*b${k}`);
  return known(
    'min',
    terms,
    each(count, (k) => bit(`b${k}`)),
    [],
    Math.min(...least),
  );
}

/** Models of one to three hundred variables. */
export const LARGE_MODELS: Record<string, () => KnownModel> = {
  'switched channels': () => channels(150),
  'switched queues': () => queues(100),
  'rippled generators': () => ripples(60),
  redundancy: () => redundancy(200),
  'economies of scale': () => economiesOfScale(100),
  entropy: () => entropy(300),
  growth: () => growth(100),
  'a curved valley': () => valley(200),
  'an egg crate': () => eggCrate(200),
  'a cubic chain': () => cubicChain(300),
};
