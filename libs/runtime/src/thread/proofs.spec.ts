import { parseModel } from '@nint/formats';
import type { Model } from '@nint/model';
import { planModel } from '@nint/problems/model';
import { faultOf, HARD_FAMILIES, modelOfHard, paddedTrial, smallTrial, type Trial } from '@nint/testing';
import { settingsOf } from '../options';
import type { Result } from '../result';
import { solveHere } from './solve-here';

const lp = (text: string): Promise<Model> => Promise.resolve(parseModel(text, { format: 'lp' }));
const solved = async (text: string, options = {}): Promise<Result> => solveHere(await lp(text), options, 0);
const upTo = (count: number): number[] => [...Array(count).keys()];
const sum = (count: number, term: (j: number) => string): string => upTo(count).map(term).join(' + ');
const lines = (count: number, line: (j: number) => string): string => upTo(count).map(line).join('\n ');

async function faultsOf(trials: readonly Trial[], options = {}, mustProve = true): Promise<string[]> {
  const faults: string[] = [];
  for (const [seed, { model, truth }] of trials.entries()) {
    const result = await solveHere(modelOfHard(model), options, 0);
    const isOpen = mustProve && ['feasible', 'no_solution'].includes(result.status);
    const fault = faultOf(model, truth, result) ?? (isOpen ? 'not proved' : null);
    if (fault) faults.push(`${seed}: ${fault}`);
  }
  return faults;
}

describe.each(HARD_FAMILIES)('%s', (family) => {
  it('end with the true status, against the exact oracle', async () => {
    expect(await faultsOf(upTo(40).map((seed) => smallTrial(family, seed)))).toEqual([]);
  });

  it('do so too when they are too large for exact arithmetic', async () => {
    expect(await faultsOf([2, 3].map((seed) => paddedTrial(family, seed)))).toEqual([]);
  });

  it('get no false claim from the other provers', async () => {
    const options = { withoutLanes: ['branch-and-cut'], workLimit: 0.005 };
    expect(
      await faultsOf(
        upTo(4).map((seed) => smallTrial(family, seed)),
        options,
        false,
      ),
    ).toEqual([]);
  });
});

describe('a tiny model is settled exactly', () => {
  // prettier-ignore
  it.each<[string, string, string, number | null]>([
    ['a slack at a huge cost', 'min\n 0.05 a + 0.02 b + 1e9 short\nst\n a + b + short >= 100\nend', 'optimal', 2],
    ['tiny costs', 'max\n 3e-8 a + 2e-8 b\nst\n a + b <= 1e9\n a <= 6e8\nend', 'optimal', 26],
    ['a tiny cost without end', 'max\n 1e-9 a\nst\n a - b <= 1\nend', 'unbounded', null],
    ['a row that the tolerance would waive', 'min\n x\nst\n 1e-9 x >= 5e-7\nend', 'optimal', 500],
    ['a valley', 'min\n -0.0002 x + [ 2 x^2 - 4 x * y + 2 y^2 ] / 2\nst\n x <= 1e6\nend', 'optimal', -200],
    ['integers with no bounds', 'min\n -2.4 x - 3.6 y + [ 2 x^2 + 2 y^2 ] / 2 + 4.68\nst\n x + y >= 1\ngen\n x y\nend', 'optimal', 0.08],
    ['either-or conditions', 'min\n 3 lot + 2 x + y + 4 on\nst\n lot + x + y >= 2\n on = 0 -> x + y <= 0\nbounds\n 2.5 <= lot <= 9\nbin\n on\nsemi\n lot\nsos\n S1:: x:1 y:2\nend', 'optimal', 6],
  ])('with %s', async (_, text, status, objective) => {
    const near = objective === null ? null : (expect.closeTo(objective, objective === -200 ? 2 : 11) as number);
    expect(await solved(text)).toMatchObject({ status, objective: near, proof: { kind: 'exact' } });
  });
});

describe('a larger model', () => {
  const ring = (count: number): string => lines(count, (j) => `x${j} + x${(j + 1) % count} + s >= ${1 + (j % 3)}`);

  it('has a checked proof if it is an LP', async () => {
    const result = await solved(`min\n ${sum(90, (j) => `0.01 x${j}`)} + 1e9 s\nst\n ${ring(90)}\nend`);
    expect(result).toMatchObject({ status: 'optimal', proof: { kind: 'checked' } });
    expect(result.objective).toBeCloseTo(0.9, 9);
  });

  it('is proved on itself where presolve cannot be believed', async () => {
    const model = await lp(`min\n ${sum(3000, (j) => `0.01 x${j}`)} + 1e9 s\nst\n ${ring(3000)}\ngen\n x0\nend`);
    expect(planModel(model, settingsOf({})).plan?.reduction).toBe('unproved');
    const result = await solveHere(model, { workLimit: 4, lanes: ['branch-and-cut'] }, 0);
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeCloseTo(30, 6);
  });

  it('names the row to mend if it ends without a proof', async () => {
    const pairs = upTo(12).flatMap((b) => upTo(b).map((a) => [a, b]));
    const order = ([a, b]: number[]): string =>
      `r${a}_${b}: t${a} - t${b} + 1e10 y${a}_${b} <= ${1e10 - 3 - a}\n t${b} - t${a} - 1e10 y${a}_${b} <= ${-3 - b}`;
    const binaries = pairs.map(([a, b]) => `y${a}_${b}`).join(' ');
    // The times count from a free origin, so no solution can narrow the big Ms.
    const rows = [...pairs.map(order), lines(12, (j) => `t${j} - origin >= 0`)].join('\n ');
    const text = `min\n ${sum(12, (j) => `${2 + j} t${j}`)} - 90 origin\nst\n ${rows}\nbin\n ${binaries}\nend`;
    const { status, warnings } = await solved(text, { workLimit: 0.1, lanes: ['branch-and-cut'] });
    expect(status).toBe('feasible');
    expect(warnings).toContainEqual(expect.stringMatching(/^The row r0_1 has coefficients from 1e0 to 1e10/));
  });
});

describe('convexity bounds free variables', () => {
  const free = (count: number): string => `bounds\n ${lines(count, (j) => `x${j} free`)}`;
  const ball = (count: number): string => `[ ${sum(count, (j) => `x${j}^2`)} ] <= 1`;

  it.each([2, 100])('through a ball of %i dimensions', async (count) => {
    const total = sum(count, (j) => `x${j}`);
    const result = await solved(`min\n ${total}\nst\n ${ball(count)}\n${free(count)}\nend`);
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeCloseTo(-Math.sqrt(count), 3);
    const beyond = `${total} >= ${1.05 * Math.sqrt(count)}`;
    expect((await solved(`min\n x0\nst\n ${ball(count)}\n ${beyond}\n${free(count)}\nend`)).status).toBe('infeasible');
  });

  it('through a ball whose coefficients are all below the tolerance', async () => {
    const result = await solved(`min\n x0 + x1\nst\n [ 1e-9 x0^2 + 1e-9 x1^2 ] <= 1e-9\n${free(2)}\nend`);
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeCloseTo(-Math.SQRT2, 5);
  });

  it('but not on the open side of a parabola', async () => {
    expect((await solved(`min\n x0 - x1\nst\n - x1 + [ x0^2 ] <= 0\n${free(2)}\nend`)).status).toBe('unbounded');
  });

  it('through the objective, for integers too', async () => {
    const objective = `${sum(60, (j) => `${j < 4 ? 2.6 : 2} x${j}`)} + [ ${sum(60, (j) => `2 x${j}^2`)} ] / 2`;
    const result = await solved(`min\n ${objective}\nst\n x0 + x59 <= 9\n${free(60)}\ngen\n x0 x1 x2 x3\nend`);
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeCloseTo(-56 - 4 * 1.6, 4);
  });
});
