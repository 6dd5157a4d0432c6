import { Random } from '@nint/numerics';
import type { DetachedModelData, Highs } from 'highs';
import { type Outline, productKey, read, type Terms } from './models.fixture';

const SEEDS = Array.from({ length: 25 }, (_, seed) => seed);

let highs: Highs;
beforeAll(async () => {
  const ignore = (): void => undefined;
  highs = await jest.requireActual<typeof import('highs').default>('highs')({ print: ignore, printErr: ignore });
});

/** Free MPS with every row and bound type, in quarters, so that any writer prints its numbers exactly. */
function randomMps(random: Random, withRanges: boolean): string {
  const positive = (): number => (1 + random.below(40)) / 4;
  const signed = (): number => random.pick([-1, 1]) * positive();
  const some = (names: string[]): string[] => names.filter(() => random.below(3) > 0);
  const rows = ['r0', 'r1', 'r2', 'r3'];
  const columns = ['x0', 'x1', 'x2', 'x3', 'x4', 'x5'];
  const column = (x: string): string[] => {
    const entries = ['obj', ...some(rows)].map((row) => ` ${x} ${row} ${signed()}`);
    return random.below(3) > 0 ? entries : [" m 'MARKER' 'INTORG'", ...entries, " m 'MARKER' 'INTEND'"];
  };
  const bound = (x: string): string => {
    const type = random.pick(['LO', 'UP', 'FX', 'LI', 'UI', 'FR', 'MI', 'PL', 'BV']);
    return ` ${type} b ${x} ${['FR', 'MI', 'PL', 'BV'].includes(type) ? '' : 2 + random.below(9)}`;
  };
  return [
    ...['NAME random', 'OBJSENSE', ` ${random.pick(['MIN', 'MAX'])}`],
    ...['ROWS', ' N obj', ...rows.map((row) => ` ${random.pick('LGE')} ${row}`)],
    ...['COLUMNS', ...columns.flatMap(column)],
    ...['RHS', ...some(['obj', ...rows]).map((row) => ` rhs ${row} ${signed()}`)],
    ...['RANGES', ...some(withRanges ? rows : []).map((row) => ` rng ${row} ${signed()}`)],
    ...['BOUNDS', ...some(columns).map(bound)],
    ...['QUADOBJ', ...columns.flatMap((x, j) => some(columns.slice(j)).map((y) => ` ${x} ${y} ${signed()}`))],
    'ENDATA\n',
  ].join('\n');
}

/** HiGHS keeps the order of the file, and so the names follow from the numbers. */
function outlineOfHighs(data: DetachedModelData): Outline {
  const { matrix, hessian } = data;
  const names = Array.from(data.colCost, (_, j) => `x${j}`);
  const objective: Terms = data.offset === 0 ? {} : { 1: data.offset };
  const rows = Array.from(data.rowLower, (lower, i): Outline['rows'][string] => [lower, {}, data.rowUpper[i]]);
  names.forEach((name, j) => {
    objective[name] = data.colCost[j];
    for (let k = matrix.starts[j]; k < matrix.starts[j + 1]; k++) rows[matrix.indices[k]][1][name] = matrix.values[k];
    if (!hessian) return;
    for (let k = hessian.starts[j]; k < hessian.starts[j + 1]; k++) {
      const other = names[hessian.indices[k]];
      if (hessian.values[k] !== 0) objective[productKey(name, other)] = hessian.values[k] / (other === name ? 2 : 1);
    }
  });
  return {
    sense: data.sense === highs.constants.objectiveSense.maximize ? 'max' : 'min',
    objective,
    rows: Object.fromEntries(rows.map((row, i) => [`r${i}`, row])),
    bounds: Object.fromEntries(names.map((name, j) => [name, [data.colLower[j], data.colUpper[j]]])),
    integers: names.filter((_, j) => data.integrality?.[j] === highs.constants.variableType.integer),
  };
}

describe.each(SEEDS)('random model %i', (seed) => {
  it('is read from MPS as HiGHS reads it, and as HiGHS writes it', async () => {
    const data = randomMps(new Random(seed), true);
    const [theirs, written] = highs.withModel({ format: 'mps', data }, (model) => [
      outlineOfHighs(model.getModel('csc')),
      model.exportModel('mps'),
    ]);
    expect(await read('m.mps', data)).toEqual({ ...theirs, warnings: expect.any(Array) });
    expect(await read('m.mps', written)).toEqual({ ...theirs, warnings: [] });
  });

  // HiGHS writes a range as two rows, so these models have none.
  it('is read from the LP text that HiGHS writes', async () => {
    const data = randomMps(new Random(seed), false);
    const [theirs, written] = highs.withModel({ format: 'mps', data }, (model) => [
      outlineOfHighs(model.getModel('csc')),
      model.exportModel('lp'),
    ]);
    expect(await read('m.lp', written)).toEqual({ ...theirs, warnings: [] });
  });
});
