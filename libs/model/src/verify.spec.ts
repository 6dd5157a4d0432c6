import { ProblemBuilder } from './problem-builder';
import { isFeasible } from './verify';

function holds(terms: [coefficient: number, value: number, isInteger: boolean][], lower: number, upper: number) {
  const builder = new ProblemBuilder();
  const row = builder.addRow(lower, upper);
  for (const [a, , isInteger] of terms) builder.addLinear(row, builder.addVariable(-Infinity, Infinity, isInteger), a);
  return isFeasible(
    builder.build(),
    Float64Array.from(terms, ([, value]) => value),
  );
}

describe('verification', () => {
  it.each([1e3, 1e7, 1e12, 1e15])('gives a row with an M of %d no more tolerance than one without', (m) => {
    const startsBy = (start: number) =>
      holds(
        [
          [1, start, false],
          [m, 1, true],
        ],
        -Infinity,
        m - 5,
      );
    expect([-5, -4.999999, -4.9999, 0].map(startsBy)).toEqual([true, true, false, false]);
  });

  it.each([5e6, 5e11])('lets no cent pass a budget of %d, and lets the budget be spent exactly', (budget) => {
    const spends = (cents: number) =>
      holds(
        [
          [Number(`${budget - 1001}.1`), 1, true],
          [cents / 100, 1, true],
        ],
        -Infinity,
        budget,
      );
    expect([100_090, 100_091].map(spends)).toEqual([true, false]);
  });

  it('keeps the relative tolerance of a continuous row, and gains none from a switch that is on', () => {
    expect(holds([[1, 1e6 + 0.5, false]], -Infinity, 1e6)).toBe(true);
    const switched: Parameters<typeof holds>[0] = [
      [1, 1e6 + 0.5, false],
      [-1e6, 1, true],
    ];
    expect(holds(switched, -Infinity, 0)).toBe(false);
  });

  it('allows for the rounding of huge values to doubles', () => {
    const third: Parameters<typeof holds>[0] = [
      [3, 1e13 / 3, false],
      [-1, 1e13, false],
    ];
    expect(holds(third, 0, 0)).toBe(true);
  });

  it('holds an integer to a large bound exactly', () => {
    const builder = new ProblemBuilder();
    builder.addVariable(0, 1e7, true);
    expect([1e7, 1e7 + 1].map((value) => isFeasible(builder.build(), Float64Array.of(value)))).toEqual([true, false]);
  });
});
