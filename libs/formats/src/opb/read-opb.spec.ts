import { isFeasible, objectiveValue } from '@nint/model';
import { parseModel } from '..';

/** For each setting of x1…xn, the least objective over the other variables, or null. */
async function costs(text, n, name = 'model.opb') {
  const { problem, variableNames } = await parseModel(text, { name });
  const least = Array(2 ** n).fill(null);
  for (let bits = 0; bits < 2 ** problem.variableCount; bits++) {
    const x = problem.cost.map((_, j) => (bits >> j) & 1);
    const key = variableNames.reduce((sum, own, j) => sum + (/^x\d$/.test(own) ? x[j] << (+own[1] - 1) : 0), 0);
    if (isFeasible(problem, x)) least[key] = Math.min(least[key] ?? Infinity, objectiveValue(problem, x));
  }
  return least;
}
const table = (n, f) => Array.from({ length: 2 ** n }, (_, bits) => f(...[0, 1, 2, 3].map((j) => (bits >> j) & 1)));

test.each(['model.opb', 'stdin'])('reads products and negations from %s', async (name) => {
  const text = `* #variable= 4 #constraint= 2
min: +2 x1 -3 x2 ~x3 +5 x1 x2 ~x4 +7 x1 ~x1 +1 x3 x3 ;
+1 x1 +2 ~x2
   +1 x3 x4>=+1;
-1 x1 x2 x3 +1 x4 <= 0 ;`;
  expect(await costs(text, 4, name)).toEqual(
    table(4, (a, b, c, d) =>
      a + 2 * (1 - b) + c * d >= 1 && d <= a * b * c ? 2 * a - 3 * b * (1 - c) + 5 * a * b * (1 - d) + c : null,
    ),
  );
});

test('charges each soft constraint that is broken, and keeps the cost below the top', async () => {
  const text =
    'soft: 6 ;\n[2] +1 x1 >= 1 ;\n[3] +2 x1 -1 ~x2 +1 x3 = 1 ;\n[4] +1 x2 x3 <= 0 ;\n+1 x1 +1 x2 +1 x3 >= 1 ;';
  expect(await costs(text, 3, 'model.wbo')).toEqual(
    table(3, (a, b, c) => {
      const cost = 2 * (1 - a) + 3 * Number(2 * a - (1 - b) + c !== 1) + 4 * b * c;
      return a + b + c >= 1 && cost < 6 ? cost : null;
    }),
  );
});

test('holds a row with large numbers to the unit', async () => {
  expect(await costs('+100000000 x1 +1 x2 >= 100000001 ;', 2)).toEqual([null, null, null, 0]);
});

test.each([
  ['+1 x1 >= 1', /model.opb:1: the file ends before the ";"/],
  ['+1 x1 > 1 ;', /but found ">"/],
  ['\n+1 x1 +2 >= 1 ;', /model.opb:2: expected a variable/],
  ['[1] +1 x1 >= 1 ;', /needs a "soft:" line/],
  ['+9007199254740993 x1 >= 1 ;', /past 2\^53/],
])('refuses %j', (text, message) => expect(parseModel(text, { name: 'model.opb' })).rejects.toThrow(message));
