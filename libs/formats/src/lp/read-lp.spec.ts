import { fault, read, refusal } from '../models.fixture';

const lp = (text: string): ReturnType<typeof read> => read('m.lp', text);
/** `rest` starts on line 4. */
const withRows = (rest: string): ReturnType<typeof read> => lp(`Minimize\n obj: x + y\nSubject To\n${rest}\nEnd\n`);

describe('the LP objective', () => {
  it.each([
    ['obj: 3x+2y', { x: 3, y: 2 }],
    ['- x - - 2 y + .5 z', { x: -1, y: 2, z: 0.5 }],
    ['x + 2 x - y + y', { x: 3 }],
    ['4 + x - 1.5', { x: 1, 1: 2.5 }],
    ['3 * x\n + 2\n y', { x: 3, y: 2 }],
    ['2e1 x + 2e + 3 e1', { x: 20, e: 2, e1: 3 }],
    ['[ 4 x ^ 2 + 6 x*y + 2 y * x ]/2', { 'x*x': 2, 'x*y': 4 }],
    ['x - [ 4 x^2 - 2 x * y ] / 2', { x: 1, 'x*x': -2, 'x*y': 1 }],
    ['3 x * y + y ** 2', { 'x*y': 3, 'y*y': 1 }],
    ['x[1,-2] + y(a_b) + z.1#k \\ + w', { 'x[1,-2]': 1, 'y(a_b)': 1, 'z.1#k': 1 }],
    ['obj:', {}],
    ['', {}],
  ])('may be %j', async (text, objective) => {
    const model = await lp(`Maximize\n ${text}\nSubject To\nEnd`);
    expect([model.sense, model.objective, model.warnings]).toEqual(['max', objective, []]);
  });

  it('is not halved with no "/ 2", and says so', async () => {
    expect(await lp('min [ 4 x^2 ]\nend')).toMatchObject({
      objective: { 'x*x': 4 },
      warnings: ['A bracket in the objective has no "/ 2", and is not halved.'],
    });
  });
});

describe('an LP row', () => {
  it.each([
    ['x + y <= 4', -Infinity, { x: 1, y: 1 }, 4],
    ['x =< 4', -Infinity, { x: 1 }, 4],
    ['x < 4', -Infinity, { x: 1 }, 4],
    ['x => -4', -4, { x: 1 }, Infinity],
    ['x == 4', 4, { x: 1 }, 4],
    ['x + 2 x - y + y = 4', 4, { x: 3 }, 4],
    ['x + 3 >= 5 - 1', 1, { x: 1 }, Infinity],
    ['2 x + 1 <= y + 4', -Infinity, { x: 2, y: -1 }, 3],
    ['2 <= x + y', 2, { x: 1, y: 1 }, Infinity],
    ['-2 <= x - y + 1 <= 8', -3, { x: 1, y: -1 }, 7],
    ['8 >= x >= -inf', -Infinity, { x: 1 }, 8],
    ['x >= -1e30', -Infinity, { x: 1 }, Infinity],
    ['\n+1 x\n-2 y\n<=\n4', -Infinity, { x: 1, y: -2 }, 4],
    ['x + [ x^2 - 3 x * y ] <= 4', -Infinity, { x: 1, 'x*x': 1, 'x*y': -3 }, 4],
    ['>= -1', -1, {}, Infinity],
  ])('may be %j', async (text, lower, terms, upper) => {
    const { rows, warnings } = await withRows(` r: ${text}`);
    expect([rows, warnings]).toEqual([{ r: [lower, terms, upper] }, []]);
  });

  it('needs no name, and then ends with its line', async () => {
    expect((await withRows(' x <= 4\n - y >= -2\n 2nd-shift: y = 1\n x = 2')).rows).toEqual({
      c1: [-Infinity, { x: 1 }, 4],
      c2: [-2, { y: -1 }, Infinity],
      '2nd-shift': [1, { y: 1 }, 1],
      c4: [2, { x: 1 }, 2],
    });
  });

  it('may be a lazy constraint or a cut', async () => {
    const { rows } = await withRows('Lazy Constraints\n a: x <= 1\nUser Cuts\n b: y <= 1');
    expect(Object.keys(rows)).toEqual(['a', 'b']);
  });

  it('has a warning where a unit would pass for a variable', async () => {
    expect((await withRows(' x <= 4 hours')).warnings).toEqual([
      'A new word on the right of a comparison is read as a variable: "hours".',
    ]);
  });
});

describe('LP bounds and types', () => {
  it.each([
    ['x <= 4', 0, 4],
    ['x >= -4', -4, Infinity],
    ['-4 <= x', -4, Infinity],
    ['x = 2.5', 2.5, 2.5],
    ['x Free', -Infinity, Infinity],
    ['-Infinity <= x <= +3', -Infinity, 3],
    ['3 >= x >= 1', 1, 3],
    ['x >= 1\n x <= 1e20', 1, Infinity],
  ])('may be %j', async (text, lower, upper) => {
    expect((await withRows(`Bounds\n ${text}`)).bounds).toEqual({ x: [lower, upper], y: [0, Infinity] });
  });

  it('keep a lower bound of 0 under a negative upper bound, with a warning', async () => {
    expect(await withRows('Bounds\n x <= -1')).toMatchObject({
      bounds: { x: [0, -1] },
      warnings: ['The model is infeasible, since a variable has its lower bound above its upper: "x".'],
    });
  });

  it('leave a general integer unbounded, and cut a binary to 0 and 1', async () => {
    expect(await withRows('Binary\n y\nBounds\n -3 <= y <= 5\nGeneral\n x')).toMatchObject({
      bounds: { x: [0, Infinity], y: [0, 1] },
      integers: ['x', 'y'],
    });
  });

  it('keep a binary fixed, and declare an unused one', async () => {
    expect(await withRows('Bounds\n x = 1\nBinaries\n x z')).toMatchObject({
      bounds: { x: [1, 1], z: [0, 1] },
      warnings: [
        'Some variables are in neither the objective nor a row: "z".',
        'Binary variables keep their tighter bounds: "x".',
      ],
    });
  });
});

describe('LP headers', () => {
  it.each([
    'MAXIMISE\n x\nSUCH THAT\n x <= 4\nBOUND\n x >= -3\nINTEGERS\n x\nEND',
    'max x\ns.t. x <= 4\nbounds -3 <= x\ngen x\nend',
    'Maximize:\n x\nSubject To:\n x <= 4\nBounds:\n x >= -3\nGeneral:\n x\nEnd',
    'max:\nx\nst:\nx <= 4\nbounds:\nx >= -3\nint:\nx\nend',
    'max\n x\nst\n x <= 4\nbounds\n x >= -3\ngeneral\n x\nsemi-continuous\nsos\nend',
  ])('may be spelt as in %j', async (text) => {
    expect(await lp(text)).toEqual({
      sense: 'max',
      objective: { x: 1 },
      rows: { c1: [-Infinity, { x: 1 }, 4] },
      bounds: { x: [-3, Infinity] },
      integers: ['x'],
      warnings: [],
    });
  });

  it('are not reserved words', async () => {
    const text = 'min\n bin + end\nst\n bounds:\n bin >= 1\nmax:\n end <= 2\nbounds\n end free\ngeneral\n bin\nend';
    expect(await lp(text)).toMatchObject({
      rows: { bounds: [1, { bin: 1 }, Infinity], max: [-Infinity, { end: 1 }, 2] },
      bounds: { end: [-Infinity, Infinity] },
      integers: ['bin'],
    });
  });
});

describe('a bad LP file', () => {
  const plain = 'is not a variable; use plain signs and decimal points, and no parentheses';

  it.each([
    [' c: x y <= 4', 4, 'y', 'expected "+", "-" or a comparison, but found "y"'],
    [' c: x ≤ 4', 4, '≤', 'expected "+", "-" or a comparison, but found "≤"'],
    [' c: x + <= 4', 4, '<=', 'expected a number or a variable, but found "<="'],
    [' c: x <=\n d: y <= 1', 5, 'd', 'expected a value after the comparison, but found "d:"'],
    [' c: 1.2.3 x <= 4', 4, '1.2.3', '"1.2.3" is not a number'],
    [' c: x <= NaN', 4, 'NaN', '"NaN" is not a number'],
    [' c: 3,5 x <= 4', 4, ',5', `",5" ${plain}`],
    [' c: 2(x + y) <= 4', 4, '(x', `"(x" ${plain}`],
    [' c: inf x <= 4', 4, 'Infinity', '"Infinity" is infinite, and cannot be a coefficient of "x"'],
    [' c: x >= inf', 4, 'c', '"c" cannot be at least +infinity or at most -infinity'],
    [' c: 1 <= x >= 0', 4, '>=', 'a range needs "<=" twice or ">=" twice, but found ">="'],
    [' c: 1 <= x <= y', 4, 'c', 'the range "c" must end in a constant'],
    [' c: x >= 1 <= 2', 4, '<=', 'the row "c" has a further "<="; if a new row starts here, name it'],
    [' c: [ x^3 ] <= 4', 4, '3', 'expected the power 2, but found "3"'],
    [' c: [ x*y*x ] <= 4', 4, '*', '"*" would make a term of more than two factors, which is not supported'],
    [' c: [ x^2 <= 4', 4, '<=', 'expected "+", "-" or "]", but found "<="'],
    [' c: [ x^2 ] / 4 <= 4', 4, '4', 'expected 2 after "/", but found "4"'],
    [' c: x <= 4\nBonds\n x <= 3', 5, 'Bonds', 'unknown section "Bonds"'],
    ['Bounds\n x <= y', 5, 'y', 'expected a number, but found "y"'],
    ['Bounds\n x <= 1\nBinarys\n y', 6, 'Binarys', '"Binarys" is neither a bound nor a known section'],
    ['General\n x\nBinarys\n y', 6, 'Binarys', '"Binarys" is neither a variable of the model nor a known section'],
    ['Binary\n x, y', 5, 'x,', '"x," is not a variable; separate names with spaces alone'],
    ['Binary\n x,y', 5, 'x,y', '"x,y" is not a variable; separate names with spaces alone'],
    ['End\n c: x <= 1', 5, 'c', '"c" stands after End'],
    ['SOS\n s1: S1:: x:1 q:2', 5, 'q', '"q" is in a set, but is not a variable of the model'],
    [' s: S2:: x:1\n y: 2 x <= 3', 5, 'x', 'expected a member of the set, but found "x"'],
    [' s: S2:: x:1 x:2', 4, 'x', '"x" is twice in the set "s"'],
    [' c: x = 1 -> y <= 0', 4, 'x', '"x" switches the row "c", so it must be binary'],
    [' c: x = 2 -> y <= 0', 4, 'x', 'the indicator of the row "c" must be 0 or 1, not 2'],
    [' c: x >= 1 -> y <= 0', 4, '->', 'expected a binary variable, "=" and 0 or 1 before "->"'],
    [' c: x = 1 <-> y <= 0', 4, '<->', 'two-way indicator rows ("<->") are not supported yet'],
    ['Gencons\n g: x = ABS ( y )', 4, 'Gencons', 'general constraints ("Gencons") are not supported yet'],
    ['Maximize\n y', 4, 'Maximize', 'multiple objectives ("Maximize") are not supported yet'],
  ])('is refused at %j', async (text, line, word, cause) => {
    expect(await refusal(withRows(text))).toMatchObject(fault('m.lp', line, word, cause));
  });

  it.each([
    ['Minimze\n x\nEnd', 'Minimze', 'expected "Minimize" or "Maximize", but found "Minimze"'],
    ['max: 3x + 2y;', 'max', '"max:" starts the LP format of lp_solve, which is not supported'],
    ['/* plan */\nmax: 3x;', '/', '"/*" starts the LP format of lp_solve, which is not supported'],
  ])('is refused where it opens with %j', async (text, word, cause) => {
    expect(await refusal(lp(text))).toMatchObject(fault('m.lp', 1, word, cause));
  });
});
