// The binding of a native HiGHS, against a real library from conda-forge.
import { execFileSync } from 'node:child_process';
import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { findNativeHighs, HighsLp, loadHighs, loadNativeHighs } from '@nint/lp';
import { isFeasible, objectiveValue } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { arbitraryProgram, feasibleProgram, problemOf } from '@nint/testing';
import { cachedFolder, findProgram, outputOf, ROOT } from './cache';

let folder, library;

beforeAll(async () => {
  folder = await cachedFolder('libhighs-1.15', (draft) => {
    const installer = findProgram('micromamba');
    if (!installer) throw new Error('These tests install HiGHS with micromamba, which is not on the PATH.');
    const prefix = join(draft, 'env');
    outputOf(installer, ['create', '--yes', '--prefix', prefix, '--channel', 'conda-forge', '--no-deps', 'highs=1.15']);
    copyFileSync(join(prefix, 'lib', 'libhighs.so'), join(draft, 'libhighs.so.1'));
    rmSync(prefix, { recursive: true });
  });
  library = join(folder, 'libhighs.so.1');
}, 600_000);

const onNative = (problem) => new HighsLp(loadNativeHighs(library), problem, new Clock());

test('it agrees with the built-in HiGHS on optimal, infeasible and unbounded LPs, also after changes', async () => {
  const [highs, random, seen] = [await loadHighs(), new Random(1), new Set()];
  for (let trial = 0; trial < 150; trial++) {
    let problem = arbitraryProgram(random);
    const [native, builtIn] = [onNative(problem), new HighsLp(highs, problem, new Clock())];
    for (let round = 0; round < 2; round++) {
      const status = native.solve(Infinity);
      seen.add(status);
      expect(status).toBe(builtIn.solve(Infinity));
      if (status === 'optimal') {
        expect(isFeasible(problem, native.point())).toBe(true);
        expect(objectiveValue(problem, native.point())).toBeCloseTo(objectiveValue(problem, builtIn.point()), 5);
      }
      const [cost, upper, rowUpper] = [problem.cost, problem.upper, problem.rowUpper].map((v) => v.map((a) => a + 1));
      problem = { ...problem, cost, upper, rowUpper };
      for (const program of [native, builtIn]) {
        program.setCosts(cost);
        program.setBounds(problem.lower, upper);
        program.setRowBounds(problem.rowLower, rowUpper);
      }
    }
    for (const program of [native, builtIn]) program.dispose();
  }
  expect([...seen].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
});

test('it stops at a time limit and goes on, and has the duals of the built-in HiGHS', async () => {
  const problem = feasibleProgram(new Random(2), 60, 30).build();
  const [native, builtIn] = [onNative(problem), new HighsLp(await loadHighs(), problem, new Clock())];
  expect([native.solve(0), native.solve(Infinity), builtIn.solve(Infinity)]).toEqual(['stopped', 'optimal', 'optimal']);
  const close = (values) => Array.from(values, (value) => expect.closeTo(value, 6));
  expect([...native.duals()]).toEqual(close(builtIn.duals()));
  expect([...native.reducedCosts()]).toEqual(close(builtIn.reducedCosts()));
  expect([...native.dualCorrection(native.reducedCosts())]).toEqual(close(new Float64Array(problem.rowCount)));
});

test('it gives the rays of an infeasible and of an unbounded LP', () => {
  const bounds = [0, 1].map(() => [0, Infinity]);
  const sum = (...coefficients) => coefficients.map((a, j) => [a, j]);
  const infeasible = onNative(
    problemOf(
      bounds,
      [],
      [
        [3, sum(1, 1), Infinity],
        [-Infinity, sum(1, 1), 2],
      ],
    ),
  );
  expect(infeasible.solve(Infinity)).toBe('infeasible');
  const [first, second] = infeasible.farkasRay();
  expect([Math.abs(first) > 0, first + second]).toEqual([true, 0]);
  const unbounded = onNative(problemOf(bounds, sum(-1, -1), [[0, sum(1, -1), 1]]));
  expect(unbounded.solve(Infinity)).toBe('unbounded');
  const ray = unbounded.primalRay();
  expect([ray[0] > 0, ray[0] - ray[1]]).toEqual([true, 0]);
});

test('the library is found by its name or in a usual folder, and can be turned off', () => {
  expect(findNativeHighs({ NINT_HIGHS: library })).toBe(library);
  expect(findNativeHighs({ LD_LIBRARY_PATH: `${ROOT}:${folder}` })).toBe(library);
  expect(findNativeHighs({ LD_LIBRARY_PATH: folder, NINT_HIGHS: 'off' })).toBeNull();
});

describe('nint solve', () => {
  const solve = (NINT_HIGHS, ...flags) => {
    const words = ['dist/cli.js', 'solve', 'examples/depots.lp', '--json', '--threads', '1', '--lp', 'highs', ...flags];
    const env = { ...process.env, NINT_HIGHS };
    return JSON.parse(execFileSync(process.execPath, words, { cwd: ROOT, env, encoding: 'utf8', stdio: 'pipe' }));
  };

  test('names the native library in its result', () => {
    expect(solve(library)).toMatchObject({
      objective: 1448,
      nativeHighs: expect.stringMatching(/^1\.15\./),
      warnings: [],
    });
  });

  test('keeps to the built-in one under a work limit', () => {
    expect(solve(library, '--work-limit', '0.05')).not.toHaveProperty('nativeHighs');
  });

  test('warns of a file that is no library, and solves without it', () => {
    const result = solve(join(ROOT, 'package.json'));
    expect(result).toMatchObject({ objective: 1448, warnings: [expect.stringMatching(/package.json cannot be used/)] });
    expect(result).not.toHaveProperty('nativeHighs');
  });
});
