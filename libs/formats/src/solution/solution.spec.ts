import fc from 'fast-check';
import { parsePoint, solText } from '..';
import { refusal } from '../models.fixture';

test.each([
  ['MIPLIB', 'p.sol', '=obj= 3.5\nx 1\nflow(a,b)    -2.5e0\n'],
  ['Gurobi', 'p.sol', '# Solution for model m\n# Objective value = 3.5\nx 1\nflow(a,b) -2.5\n'],
  [
    'SCIP',
    'p.txt',
    'solution status: optimal solution found\nobjective value:     3.5\nx   1 \t(obj:1)\nflow(a,b) -2.5 \t(obj:-1)\n',
  ],
  ['nint', 'p.csv', 'variable,value,formatVersion\r\nx,1,1\r\n"flow(a,b)",-2.5,\r\n'],
  ['a spreadsheet', 'p', '\ufeffPlan for May;;\n\nValue;Note;Name\n1;;x\n;;\n-2,5;late;flow(a,b)\n'],
  ['a script', 'p.csv', 'x,1\n"flow(a,b)",-2.5'],
  ['a result', 'p.txt', '{"values": {"x": 1, "flow(a,b)": -2.5}}'],
])('a solution is read as %s saves it', async (_, name, text) => {
  expect({ ...(await parsePoint(text, name)) }).toEqual({ x: 1, 'flow(a,b)': -2.5 });
});

test('a .sol file reads back the same, under any names', async () => {
  const name = fc.oneof(
    fc.string({ minLength: 1 }),
    fc.constantFrom('# a', '=obj=', 'a\nb', ' x', '"x"', '__proto__', 'objective value:'),
  );
  const values = fc.dictionary(
    name,
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
  );
  const holds = async (point) =>
    expect(Object.entries(await parsePoint(solText(1, point)))).toEqual(Object.entries(point));
  await fc.assert(fc.asyncProperty(values, holds), { seed: 1, numRuns: 200 });
});

test('the apostrophe that keeps a name from running as a formula is dropped', async () => {
  expect({ ...(await parsePoint("variable,value\n'=a+b,1\n'c,2", 'p.csv')) }).toEqual({ '=a+b': 1, "'c": 2 });
});

test.each([
  ['p.sol', '=infeas=\n', 1, 'says that there is no solution'],
  ['p.sol', 'x 1\ny\n', 2, 'expected a name and a value'],
  ['p.sol', 'x 1\ny nan\n', 2, 'expected a finite number for "y"'],
  ['p.sol', 'x 1\nx 2\n', 2, '"x" has a value already'],
  ['p.csv', 'variable,value\nx,1,5\n', 2, 'the row has more than 2 cells'],
  ['p.csv', 'variable,value\nx,"1,500"\n', 2, 'may mark decimals or thousands'],
  ['p.csv', 'variable,value\n"x,1\n', 2, 'may have been cut short'],
  ['p.csv', 'a,b,c\n', 1, 'expected a header'],
  ['p.csv', 'variable,value,formatVersion\nx,1,2\n', 2, 'this release reads 1'],
])('%s is refused with %j', async (name, text, line, cause) => {
  expect(await refusal(parsePoint(text, name))).toMatchObject({ line, message: expect.stringContaining(cause) });
});
