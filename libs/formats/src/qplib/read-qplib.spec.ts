import { fault, read, refusal } from '../models.fixture';
import { SAMPLES } from '../samples.fixture';

/** `|` stands for a line break. */
const qplib = (text: string): ReturnType<typeof read> => read('m.qplib', text.replaceAll('|', '\n'));

describe('a QPLIB file', () => {
  it('of binaries with no rows lists neither rows nor bounds', async () => {
    expect(await qplib('! note|m|QBN|minimize|2|2|1 1 6|2 1 -4|1|0|0.5|1e30|0|0|0|0|0|0')).toEqual({
      sense: 'min',
      objective: { x1: 1, x2: 1, 'x1*x1': 3, 'x1*x2': -2, 1: 0.5 },
      rows: {},
      bounds: { x1: [0, 1], x2: [0, 1] },
      integers: ['x1', 'x2'],
      warnings: [],
    });
  });

  it.each([
    ['C', []],
    ['I', ['x1']],
  ])('with the variable code %s lists no types', async (code, integers) => {
    expect(await qplib(`m|L${code}L|Maximize|1|1|2|0|0|1|1 1 3|1e30|4|0|4|0|-1e30|0|9|0|0|0|0|0|0|0|0|0`)).toEqual({
      sense: 'max',
      objective: { x1: 2 },
      rows: { c1: [4, { x1: 3 }, 4] },
      bounds: { x1: [-Infinity, 9] },
      integers,
      warnings: [],
    });
  });

  it('with a box alone may leave out the count of row names', async () => {
    const { objective, bounds } = await qplib('m|DCB|min|1|2|1 1 2|1 1 4|0|0|0|1e30|-1|0|1|0|0|0|0|0|0');
    expect([objective, bounds]).toEqual([{ 'x1*x1': 3 }, { x1: [-1, 1] }]);
  });

  it.each([
    [2, 'QXQ', 'QXQ', 'expected a type code such as QBL, but found "QXQ"'],
    [3, 'best', 'best', 'expected "minimize" or "maximize", but found "best"'],
    [4, '2.5', '2.5', 'expected the number of variables, but found "2.5"'],
    [4, '4000000', '4000000', '"4000000" variables are declared, but the file has only 46 lines of data'],
    [7, '4 2 2', '4', 'expected an index from 1 to 3, but found "4"'],
    [7, '2 2', '2', 'expected an entry of the quadratic terms of the objective, but found "2 2"'],
    [7, '2 2 2,5', '2,5', '"2,5" is not a number, and cannot be a coefficient of the model'],
    [9, '3 3 1', '3', 'expected the default of the linear terms of the objective, but found "3 3 1"'],
    [12, '1 4', '1', '"1" is twice among the linear terms of the objective'],
    [22, '0', '0', 'expected a positive value for infinity, but found "0"'],
    [30, '1e9', '1e9', 'expected a lower bound below +infinity, but found "1e9"'],
    [39, '2 3', '3', 'expected the type 0, 1 or 2, but found "3"'],
    [50, '3 y', 'y', '"y" is twice among the variable names'],
    [55, 'more', 'more', 'expected the end of the file, but found "more"'],
  ])('is refused where line %i is %j', async (line, text, word, cause) => {
    const lines = SAMPLES.qplib.split('\n').with(line - 1, text);
    expect(await refusal(qplib(lines.join('\n')))).toMatchObject(fault('m.qplib', line, word, cause));
  });
});
