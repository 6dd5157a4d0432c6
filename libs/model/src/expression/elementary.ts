/** A smooth function of one operand, with all that evaluation, differentiation and interval arithmetic need of it. */
export interface Elementary {
  readonly name: string;
  /** Outside this it has no value. At an end, its value or its slope may be infinite. */
  readonly domain: readonly [low: number, high: number];
  /** Monotone on either side of zero, as the slope is too. The tangent, which is neither, has poles instead. */
  value(u: number): number;
  slope(u: number): number;
  curvature(u: number): number;
  /** Only for a function that is monotone on its whole domain. */
  inverse?(value: number): number;
}

const ALL = [-Infinity, Infinity] as const;
const UNIT = [-1, 1] as const;
const square = (u: number): number => u * u;

/** In the order of their operations, from `Op.Tan` on. */
export const ELEMENTARY: readonly Elementary[] = [
  {
    name: 'tan',
    domain: ALL,
    value: Math.tan,
    slope: (u) => 1 + square(Math.tan(u)),
    curvature: (u) => 2 * Math.tan(u) * (1 + square(Math.tan(u))),
  },
  {
    name: 'asin',
    domain: UNIT,
    value: Math.asin,
    slope: (u) => (1 - u * u) ** -0.5,
    curvature: (u) => u * (1 - u * u) ** -1.5,
    inverse: Math.sin,
  },
  {
    name: 'acos',
    domain: UNIT,
    value: Math.acos,
    slope: (u) => -((1 - u * u) ** -0.5),
    curvature: (u) => -u * (1 - u * u) ** -1.5,
    inverse: Math.cos,
  },
  {
    name: 'atan',
    domain: ALL,
    value: Math.atan,
    slope: (u) => 1 / (1 + u * u),
    curvature: (u) => (-2 * u) / square(1 + u * u),
    inverse: Math.tan,
  },
  { name: 'sinh', domain: ALL, value: Math.sinh, slope: Math.cosh, curvature: Math.sinh, inverse: Math.asinh },
  { name: 'cosh', domain: ALL, value: Math.cosh, slope: Math.sinh, curvature: Math.cosh },
  {
    name: 'tanh',
    domain: ALL,
    value: Math.tanh,
    slope: (u) => 1 / square(Math.cosh(u)),
    curvature: (u) => (-2 * Math.tanh(u)) / square(Math.cosh(u)),
    inverse: Math.atanh,
  },
  {
    name: 'asinh',
    domain: ALL,
    value: Math.asinh,
    slope: (u) => (u * u + 1) ** -0.5,
    curvature: (u) => -u * (u * u + 1) ** -1.5,
    inverse: Math.sinh,
  },
  {
    name: 'acosh',
    domain: [1, Infinity],
    value: Math.acosh,
    slope: (u) => (u * u - 1) ** -0.5,
    curvature: (u) => -u * (u * u - 1) ** -1.5,
    inverse: Math.cosh,
  },
  {
    name: 'atanh',
    domain: UNIT,
    value: Math.atanh,
    slope: (u) => 1 / (1 - u * u),
    curvature: (u) => (2 * u) / square(1 - u * u),
    inverse: Math.tanh,
  },
];

/** The range over [a, b] of a function that is monotone on either side of zero. */
export function rangeAboutZero(f: (u: number) => number, a: number, b: number): [low: number, high: number] {
  const [p, q, r] = [f(a), f(b), f(a < 0 && b > 0 ? 0 : a)];
  return [Math.min(p, q, r), Math.max(p, q, r)];
}
