import {
  atLeast,
  atMost,
  bit,
  each,
  equal,
  free,
  known,
  type KnownModel,
  minimumOn,
  minimumOver,
  real,
  sum,
  total,
  whole,
} from './known-model';

const { abs, cos, exp, log, max, min, PI, sin, sqrt } = Math;

/** Three reactors with logarithmic yields and fixed costs meet a demand. Each takes feed only if it is built. */
function processSynthesis(): KnownModel {
  const [yields, fixed, demand] = [[1.1, 1.5, 2], [0.8, 2.4, 4.9], 3.4] as const;
  // With a common marginal cost, unit k takes the feed λ·yield − 1, and λ follows from the demand.
  const cost = (built: readonly number[]): number => {
    const open = yields.filter((_, k) => built[k]);
    const price = exp((demand - total(open.map((a) => a * log(a)))) / total(open));
    return open.length === 0
      ? Infinity
      : total(open.map((a) => price * a - 1)) + total(fixed.filter((_, k) => built[k]));
  };
  return known(
    'min',
    sum(3, (k) => `u${k} + ${fixed[k]}*b${k}`),
    each(3, (k) => [real(`u${k}`), real(`p${k}`), bit(`b${k}`)]).flat(),
    [
      ...each(3, (k) => equal(`p${k} - ${yields[k]}*log(1 + u${k})`, 0)),
      ...each(3, (k) => atMost(`u${k} - 30*b${k}`, 0)),
      atLeast('p0 + p1 + p2', demand),
    ],
    minimumOver([2, 2, 2], cost),
  );
}

/** A tank of a given volume, whose wall comes in whole plates and must be thicker the wider it is. */
function tank(): KnownModel {
  const cost = (t: number, r: number): number => t * (2 * PI * r * (500 / (PI * r * r)) + 2 * PI * r * r) + 900 / r;
  return known(
    'min',
    `t*(${2 * PI}*r*h + ${2 * PI}*r^2) + 900/r`,
    [whole('t', 1, 8), real('r', 0.5, 20), real('h', 0, 1000)],
    [equal(`${PI}*r^2*h`, 500), atLeast('t - 0.8*r', 0)],
    minimumOver([8], ([k]) => minimumOn(0.5, (k + 1) / 0.8, (r) => cost(k + 1, r)).value),
  );
}

/** Items are ordered at whole multiples of a common cycle, which has no upper bound and a pole at its lower. */
function replenishment(): KnownModel {
  const [order, holding] = [
    [12, 45, 90, 7, 160],
    [30, 8, 3, 55, 1.5],
  ];
  const cost = (m: readonly number[]): number =>
    2 * sqrt((20 + total(order.map((c, k) => c / (m[k] + 1)))) * total(holding.map((c, k) => c * (m[k] + 1))));
  return known(
    'min',
    `(20 + ${sum(5, (k) => `${order[k]}/m${k}`)})/T + T*(${sum(5, (k) => `${holding[k]}*m${k}`)})`,
    [real('T'), ...each(5, (k) => whole(`m${k}`, 1))],
    [],
    minimumOver([4, 8, 14, 3, 24], cost),
  );
}

/** The point whose greatest distance from four others is least, with a whole first coordinate. */
function enclosingCircle(): KnownModel {
  const points = [
    [0, 0],
    [7, 1],
    [3, 6],
    [-2, 4.5],
  ];
  const radius = (x: number, y: number): number => max(...points.map(([a, b]) => Math.hypot(x - a, y - b)));
  return known(
    'min',
    `max(${points.map(([a, b]) => `sqrt((x - ${a})^2 + (y - ${b})^2)`).join(', ')})`,
    [whole('x', -Infinity), free('y')],
    [],
    minimumOver([10], ([k]) => minimumOn(-10, 10, (y) => radius(k - 2, y)).value),
  );
}

/** The line of least absolute error passes through two of the points. */
function robustLine(): KnownModel {
  const ys = [1.2, 2.9, 5.3, 6.8, 19, 11.1, 12.7, 2, 17.4];
  const error = ([i, k]: readonly number[]): number =>
    i === k ? Infinity : total(ys.map((y, t) => abs(ys[i] + ((ys[k] - ys[i]) * (t - i)) / (k - i) - y)));
  return known(
    'min',
    sum(9, (t) => `abs(a*${t} + b - ${ys[t]})`),
    [free('a'), free('b')],
    [],
    minimumOver([9, 9], error),
  );
}

/** An arm of two links with whole lengths must reach a point, with its elbow as nearly straight as it pays. */
function arm(): KnownModel {
  const cost = ([i, k]: readonly number[]): number => {
    const bend = Math.acos((4.3 ** 2 + 3.1 ** 2 - (i + 1) ** 2 - (k + 1) ** 2) / (2 * (i + 1) * (k + 1)));
    return 1.3 * (i + 1) + (k + 1) + 2 * bend ** 2 || Infinity;
  };
  return known(
    'min',
    '1.3*p + q + 2*b^2',
    [whole('p', 1, 4), whole('q', 1, 4), real('a', -PI, PI), real('b', -PI, PI)],
    [equal('p*cos(a) + q*cos(a + b)', 4.3), equal('p*sin(a) + q*sin(a + b)', 3.1)],
    minimumOver([4, 4], cost),
  );
}

function gears(): KnownModel {
  const error = ([a, b, c, d]: readonly number[]): number =>
    1 + 1e4 * abs(((a + 12) * (b + 12)) / ((c + 12) * (d + 12)) - 0.3183);
  return known(
    'min',
    '1 + 1e4*abs(a*b/(c*d) - 0.3183)',
    [...'abcd'].map((name) => whole(name, 12, 40)),
    [],
    minimumOver([29, 29, 29, 29], error),
  );
}

/** Jobs on machines whose cost is the cube of their load. */
function loadBalance(): KnownModel {
  const [sizes, speeds] = [
    [7, 3, 9, 4, 6, 11, 2, 5, 8],
    [1, 1.3, 1.7],
  ];
  const cost = (on: readonly number[]): number =>
    total(speeds.map((speed, m) => (total(sizes.filter((_, k) => on[k] === m)) / speed) ** 3));
  return known(
    'min',
    sum(3, (m) => `((${sum(9, (k) => `${sizes[k]}*x${k}_${m}`)})/${speeds[m]})^3`),
    each(27, (n) => bit(`x${n % 9}_${Math.floor(n / 9)}`)),
    each(9, (k) =>
      equal(
        sum(3, (m) => `x${k}_${m}`),
        1,
      ),
    ),
    minimumOver(
      each(9, () => 3),
      cost,
    ),
  );
}

/** Models of a few variables, in the shapes that textbooks use. */
export const SMALL_MODELS: Record<string, () => KnownModel> = {
  'a switched root': () =>
    known(
      'min',
      '-sqrt(u) + 2*x*(u - 1)^2',
      [bit('x'), real('u', 0, 4)],
      [atMost('u - 4*x', 0)],
      minimumOn(0, 4, (u) => -sqrt(u) + 2 * (u - 1) ** 2).value,
    ),
  'process synthesis': processSynthesis,
  'a tank': tank,
  'joint replenishment': replenishment,
  'an enclosing circle': enclosingCircle,
  'a robust line': robustLine,
  'an arm': arm,
  gears,
  'load balance': loadBalance,
  'a product on a surface, with free variables': () =>
    known('max', 'x*y*z', [...'xyz'].map(free), [equal('x^4 + y^4 + z^4', 48)], 8),
  'an optimum on a curved edge': () =>
    known(
      'min',
      '3*x + 4*y + sqrt(1 - x^2 - y^2) + (n - 0.3)^4',
      [free('x'), free('y'), whole('n', -3, 3)],
      [],
      0.3 ** 4 - 5,
    ),
  'a small domain far from zero': () =>
    known(
      'max',
      'log(x + y - 100) + log(101 - x - y) - (x - 2*n)^2 - (n - 19.8)^2',
      [free('x'), free('y'), whole('n')],
      [],
      log(0.25) - 0.04,
    ),
  'a far integer': () =>
    known(
      'min',
      '(n - 5000.3)^4 + exp(u) - n*u/1000',
      [whole('n', -Infinity), free('u')],
      [],
      minimumOver([3], ([k]) => (k - 1.3) ** 4 + ((k + 4999) / 1000) * (1 - log((k + 4999) / 1000))),
    ),
  'an exponential on a wide box': () =>
    known(
      'min',
      'exp(x) + exp(y) + 3*n',
      [real('x', -1000, 1000), real('y', -1000, 1000), whole('n', 0, 1000)],
      [atLeast('x + y + n', 9)],
      minimumOver([20], ([n]) => 2 * exp((9 - n) / 2) + 3 * n),
    ),
  'waves under a ceiling': () =>
    known(
      'min',
      'sin(3*x)*cos(n) + sin(7*x + n) + 0.05*(x - n)^2',
      [real('x', -10, 10), whole('n', -6, 6)],
      [atMost('min(abs(x), 4) + exp(n/4)', 5)],
      minimumOver([13], ([k]) => {
        const n = k - 6;
        const f = (x: number): number => sin(3 * x) * cos(n) + sin(7 * x + n) + 0.05 * (x - n) ** 2;
        return minimumOn(-10, 10, (x) => (min(abs(x), 4) + exp(n / 4) <= 5 ? f(x) : Infinity)).value;
      }),
    ),
  'a concave cost in a row': () =>
    known(
      'min',
      't + s + 2*b',
      [real('u', 0, 10), real('v', 0, 10), real('t'), real('s'), bit('b')],
      [atLeast('t - 4*u^0.3', 0), atLeast('s - v^0.7', 0), equal('u + v', 8), atMost('v - 10*b', 0)],
      8 ** 0.7 + 2,
    ),
  'tiny and huge numbers': () =>
    known('min', '1e-9*x + 1e9/x + 1e6*c - log(c)', [real('x', 1), real('c', 0, 1)], [], 3 + log(1e6)),
};
