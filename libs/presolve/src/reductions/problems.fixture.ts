import { OBJECTIVE, type Problem, ProblemBuilder } from '@nint/model';
import type { Random } from '@nint/numerics';

type Terms = [variable: number, coefficient: number][];

/** Continuous variables are tried on a grid of this many steps to the unit. */
const GRID = 2;

/**
 * A small linear problem made of the patterns that reductions look for. Most rows hold at one hidden point. Some
 * bounds are infinite, and `pointsOf` looks only a little way along those.
 */
export function patternedProblem(random: Random): Problem {
  const builder = new ProblemBuilder();
  const hidden: number[] = [];
  const binaries: number[] = [];
  const costs: number[] = [];
  const addVariable = (kind: string, cost = random.pick([0, 0, 1, 1, 2, -1, -1, -3, 0.5])): void => {
    const lower = kind === 'binary' ? 0 : random.below(3) - 1;
    const range = kind === 'binary' ? 1 : 1 + random.below(2);
    const upper = kind !== 'binary' && random.next() < 0.15 ? Infinity : lower + range;
    const j = builder.addVariable(lower, upper, kind !== 'continuous');
    builder.addLinear(OBJECTIVE, j, cost);
    costs.push(cost);
    hidden.push(lower + (kind === 'binary' ? Number(random.next() < 0.3) : random.below(range + 1)));
    if (kind === 'binary') binaries.push(j);
  };
  const kinds = random.pick([['binary'], ['binary', 'binary', 'integer'], ['binary', 'integer', 'continuous']]);
  const count = kinds.length === 1 ? 7 : 5;
  for (let j = 0; j < count; j++) addVariable(j < 2 ? 'binary' : random.pick(kinds));

  const some = (from: number[], size: number): number[] => [...random.shuffle(Int32Array.from(from))].slice(0, size);
  const all = hidden.map((_, j) => j);
  const general = (size: number): Terms =>
    some(all, size).map((j) => [j, random.pick([1, 1, -1, -1, 2, -2, 3, 0.5, 10])]);
  const rows: { terms: Terms; sense: string }[] = [];
  const senses = ['below', 'below', 'above', 'equal', 'range'];
  for (let i = 2 + random.below(6); i > 0; i--) {
    const earlier = rows.length > 0 ? random.pick(rows).terms : general(2);
    const factor = random.pick([1, 1, -1, 2, 0.1]);
    const patterns: (() => [Terms, string])[] = [
      () => [general(1 + random.below(4)), random.pick(senses)],
      () => [general(2), random.pick([...senses, ...senses, 'free'])],
      () => [some(binaries.slice(0, 4), 2).map((j) => [j, 1]), 'packing'],
      () => [some(binaries, 2 + random.below(2)).map((j) => [j, 1]), random.pick(['packing', 'covering', 'partition'])],
      () => [[...earlier.map(([j, a]): Terms[0] => [j, factor * a]), ...general(random.below(2))], random.pick(senses)],
    ];
    const [terms, sense] = random.pick(kinds.length === 1 ? [...patterns, patterns[2], patterns[2]] : patterns)();
    rows.push({ terms, sense });
  }
  const twin = random.below(count);
  const twinFactor = random.pick([1, 1, -1, 2]);
  addVariable(random.pick(kinds), random.pick([twinFactor * costs[twin], costs[twin] + 1]));
  const hasTwin = random.next() < 0.5;

  for (const { terms: own, sense } of rows) {
    const terms = [...own];
    for (const [j, a] of own) if (hasTwin && j === twin) terms.push([count, twinFactor * a]);
    const at = terms.reduce((sum, [j, a]) => sum + a * hidden[j], 0) + (random.next() < 0.05 ? 1 : 0);
    const room = (): number => random.pick([0, 0, 0.5, 1, 2]);
    const sides: Record<string, [number, number]> = {
      below: [-Infinity, at + room()],
      above: [at - room(), Infinity],
      equal: [at, at],
      range: [at - room(), at + room()],
      free: [-Infinity, Infinity],
      packing: [-Infinity, 1],
      covering: [1, Infinity],
      partition: [1, 1],
    };
    const row = builder.addRow(...sides[sense]);
    for (const [j, a] of terms) builder.addLinear(row, j, a);
  }
  return builder.build();
}

/** An unbounded variable is tried this far from its other bound, or from zero. */
const REACH = 3;

/** Every point of the box, with the continuous variables on the grid and at their bounds. */
export function* pointsOf({ variableCount, lower, upper, integer }: Problem): Generator<Float64Array, void> {
  const values = Array.from({ length: variableCount }, (_, j) => {
    const from = lower[j] > -Infinity ? lower[j] : Math.min(upper[j], 0) - REACH;
    const to = Math.min(upper[j], from + (lower[j] > -Infinity && upper[j] === Infinity ? REACH : 2 * REACH));
    const steps = integer[j] ? 1 : GRID;
    const list = [from];
    for (let step = Math.floor(from * steps) + 1; step < to * steps; step++) list.push(step / steps);
    return to > from ? [...list, to] : list;
  });
  const count = values.reduce((product, list) => product * list.length, 1);
  for (let code = 0; code < count; code++) {
    const x = new Float64Array(variableCount);
    for (let j = 0, rest = code; j < variableCount; rest = Math.floor(rest / values[j++].length))
      x[j] = values[j][rest % values[j].length];
    yield x;
  }
}
