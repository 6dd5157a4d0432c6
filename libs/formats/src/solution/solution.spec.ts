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
  [
    'HiGHS',
    'p.sol',
    'Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 3.5\n# Columns 2\nx 1\nflow(a,b) -2.5\n# Rows 1\nr 4\n\n' +
      '# Dual solution values\nFeasible\n# Columns 2\nx 0\nflow(a,b) 7\n',
  ],
  [
    'HiGHS, sparsely,',
    'p',
    'Model status\nOptimal\n\n# Primal solution values\nFeasible\n# Columns -2\nx 1 0\nflow(a,b) -2.5 4\n',
  ],
  [
    'HiGHS, in a table,',
    'p.txt',
    'Columns\n Index Status Lower Upper Primal Dual Type Name\n 0 0 inf 1 Integer x\n 1 BS -inf 3 -2.5 0 flow(a,b)\nRows\n 0 0 1 1 r\n',
  ],
  [
    'HiGHS, in the manner of GLPK,',
    'p.sol',
    'Problem: m\nRows: 0\n\n No. Column name Activity\n--- ---\n 1 x * 1 0 3\n 2 flow(a,b)\n   -2.5 -9\n\nEnd of output\n',
  ],
  ['CBC', 'p.sol', 'Optimal - objective value 3.50000000\n      0 x     1    0\n      4 flow(a,b)    -2.5   -1\n'],
  ['CBC, with the rows,', 'p', 'Stopped on time - objective value 3.5\n 0 x 4 0\n 0 x 1 0\n** 1 flow(a,b) -2.5 0\n'],
  ['CBC, as CSV,', 'p.sol', 'name,solution\nx,1\n"flow(a,b)",-2.5\n'],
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
  ['p.sol', 'Model status\nInfeasible\n\n# Primal solution values\nNone\n', 2, 'says that there is no solution'],
  ['p.sol', 'Model status\nUnknown\n\n# Primal solution values\nNone\n', 5, 'says that there is no solution'],
  ['p.sol', 'Model status\nOptimal\n# Columns 2\nx 1\n', 4, 'may have been cut short'],
  ['p.sol', 'Infeasible - objective value 160\n 0 x 1 0\n', 1, 'says that there is no solution'],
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
