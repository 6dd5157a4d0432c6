import { fault, read, refusal } from '../models.fixture';

const mps = (text: string): ReturnType<typeof read> => read('m.mps', text);
const BODY = 'ROWS\n N obj\n L r\nCOLUMNS\n x obj 1 r 2\n y obj 3\n';
/** `rest` starts on line 7, inside COLUMNS. */
const after = (rest: string): ReturnType<typeof read> => mps(`${BODY}${rest}\nENDATA\n`);

describe('the MPS objective', () => {
  it.each([
    ['', 'min'],
    ['OBJSENSE\n    MAX\n', 'max'],
    ['OBJSENSE MAXIMIZE\n', 'max'],
    ['NAME\nobjsense\nmax\n', 'max'],
    ['*SENSE:Maximize\n', 'max'],
    ['*SENSE:Maximize\nOBJSENSE MIN\n', 'min'],
  ])('has its sense from %j', async (head, sense) => {
    expect(await mps(`${head}${BODY}ENDATA`)).toMatchObject({ sense, objective: { x: 1, y: 3 } });
  });

  it('has the negated right-hand side as its constant', async () => {
    expect((await after('RHS\n rhs obj 5')).objective).toEqual({ x: 1, y: 3, 1: -5 });
  });

  it('may be missing', async () => {
    const { objective, rows } = await mps('ROWS\n G r\nCOLUMNS\n x r 1\nENDATA');
    expect([objective, rows]).toEqual([{}, { r: [0, { x: 1 }, Infinity] }]);
  });

  it.each([
    ['', 1, 'b'],
    ['OBJNAME\n b\n', 2, 'a'],
  ])('is the first N row, or the named one (%j)', async (head, x, dropped) => {
    expect(await mps(`${head}ROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nENDATA`)).toMatchObject({
      objective: { x },
      warnings: [`N rows other than the objective are left out: "${dropped}".`],
    });
  });

  it.each([
    ['QUADOBJ\n x x 4\n x y 3', 3, 0],
    ['QUADOBJ\n x x 4\n y x 3', 3, 0],
    ['QMATRIX\n x x 4\n x y 3\n y x 3', 3, 0],
    ['QSECTION obj\n x x 4\n x y 3', 3, 0],
    ['QSECTION obj\n x x 4\n x y 3\n y x 3', 3, 1],
    ['QUADOBJ\n x x 4\n x y 3\n y x 3', 6, 1],
    ['QMATRIX\n x x 4\n x y 3', 1.5, 1],
  ])('is halved in %j', async (section, product, warningCount) => {
    const { objective, warnings } = await after(section);
    expect(objective).toEqual({ x: 1, y: 3, 'x*x': 2, 'x*y': product });
    expect(warnings).toHaveLength(warningCount);
  });
});

describe('an MPS row', () => {
  it.each([
    ['L', '', -Infinity, 10],
    ['G', '', 10, Infinity],
    ['E', '', 10, 10],
    ['L', '4', 6, 10],
    ['L', '-4', 6, 10],
    ['G', '4', 10, 14],
    ['G', '-4', 10, 14],
    ['E', '4', 10, 14],
    ['E', '-4', 6, 10],
    ['E', '1e30', 10, Infinity],
  ])('of type %s with the range %j', async (type, range, lower, upper) => {
    const ranges = range && `RANGES\n rng r ${range}\n`;
    const { rows } = await mps(`ROWS\n ${type} r\nCOLUMNS\n x r 1\nRHS\n rhs r 1.0D1\n${ranges}ENDATA`);
    expect(rows).toEqual({ r: [lower, { x: 1 }, upper] });
  });

  it('is not halved in QCMATRIX', async () => {
    const { rows } = await after('QCMATRIX r\n x x 4\n x y 3\n y x 3');
    expect(rows.r[1]).toEqual({ x: 2, 'x*x': 4, 'x*y': 6 });
  });

  it.each([
    [' y r 0 r 5', 'y', 'Repeated entries of a column in one row are added up: "y".'],
    [' x r 5', 'x', 'A column stands in several places, and its entries are added up: "x".'],
  ])('adds up repeated entries, with a warning (%j)', async (line, column, warning) => {
    const [before, { rows, warnings }] = [await after(''), await after(line)];
    expect([rows.r[1][column], warnings]).toEqual([(before.rows.r[1][column] ?? 0) + 5, [warning]]);
  });
});

describe('MPS bounds', () => {
  it.each([
    ['LO b x -2', -2, Infinity, false],
    ['UP b x 4', 0, 4, false],
    ['UP b x 1e30', 0, Infinity, false],
    ['UP b x -4', -Infinity, -4, false],
    ['UP b x -4\n LO b x -9', -9, -4, false],
    ['FX b x 2.5', 2.5, 2.5, false],
    ['FR b x', -Infinity, Infinity, false],
    ['MI b x', -Infinity, Infinity, false],
    ['UP b x 4\n PL b x', 0, Infinity, false],
    ['BV b x', 0, 1, true],
    ['BV b x 1', 0, 1, true],
    ['LI b x -2', -2, Infinity, true],
    ['ui b x 4', 0, 4, true],
  ])('may be %j, with or without the name of the set', async (lines, lower, upper, integer) => {
    for (const text of [lines, lines.replaceAll(' b ', ' ')]) {
      const { bounds, integers } = await after(`BOUNDS\n ${text}`);
      expect([bounds, integers]).toEqual([{ x: [lower, upper], y: [0, Infinity] }, integer ? ['x'] : []]);
    }
  });

  it('make a marked integer binary only where they leave it out', async () => {
    const marked = " m 'MARKER' 'INTORG'\n i r 1\n j r 1\n m 'MARKER' 'INTEND'\n u r 1";
    expect(await after(`${marked}\nBOUNDS\n LO b j 2`)).toMatchObject({
      bounds: { i: [0, 1], j: [2, Infinity], u: [0, Infinity] },
      integers: ['i', 'j'],
      warnings: ['Integer variables with no entry in BOUNDS are taken as binary: "i".'],
    });
  });

  it('may declare a variable, with a warning', async () => {
    expect(await after('BOUNDS\n UP b z 2')).toMatchObject({
      bounds: { z: [0, 2] },
      warnings: ['A name that is in BOUNDS but not in COLUMNS is taken as a new variable: "z".'],
    });
  });
});

describe('the MPS layout', () => {
  it('needs no set names', async () => {
    expect(await after('RHS\n r 4 obj 1\nRANGES\n r 3')).toMatchObject({
      objective: { 1: -1 },
      rows: { r: [1, { x: 2 }, 4] },
    });
  });

  it('uses the first of several sets', async () => {
    expect(await after('RHS\n one r 4\n two r 5')).toMatchObject({
      rows: { r: [-Infinity, { x: 2 }, 4] },
      warnings: ['Only the first set in RHS is used, and these are left out: "two".'],
    });
  });

  it('needs no indent, and reserves no names', async () => {
    const { rows } = await mps('ROWS\nN obj\nL ROWS\nCOLUMNS\nRHS ROWS 2 $ note\n* note\nRHS\nRHS ROWS 4\nENDATA');
    expect(rows).toEqual({ ROWS: [-Infinity, { RHS: 2 }, 4] });
  });

  it('allows spaces in names, and blank names, in fixed columns', async () => {
    const text = `NAME          TWO WORDS
ROWS
 N  COST
 L  ROW 1
COLUMNS
    VAR 1     COST               1.5   ROW 1                2
    VAR 2     COST                 3
              ROW 1                4
RHS
              ROW 1                9
BOUNDS
 UP BND 1     VAR 2                7
ENDATA`;
    expect(await mps(text)).toEqual({
      sense: 'min',
      objective: { 'VAR 1': 1.5, 'VAR 2': 3 },
      rows: { 'ROW 1': [-Infinity, { 'VAR 1': 2, 'VAR 2': 4 }, 9] },
      bounds: { 'VAR 1': [0, Infinity], 'VAR 2': [0, 7] },
      integers: [],
      warnings: [],
    });
  });

  it('passes over an unsupported section that is empty', async () => {
    expect((await after('GENCONS\nPWLOBJ')).objective).toEqual({ x: 1, y: 3 });
  });
});

describe('a bad MPS file', () => {
  it.each([
    [' z s 1', 7, 's', 'the row "s" is not declared in ROWS'],
    [' z r 1,5', 7, '1,5', '"1,5" is not a number'],
    [' z r 1e30', 7, '1e30', '"1e30" is infinite, and cannot be a coefficient of "z"'],
    [' z r', 7, 'r', 'expected a column, then one or two rows with values, but found "z r"'],
    [" m 'MARKER' 'INT'", 7, "'INT'", `unknown marker "'INT'"; expected 'INTORG' or 'INTEND'`],
    ['BONDS', 7, 'BONDS', 'unknown section "BONDS"'],
    ['RHS\n rhs r', 8, 'r', 'expected a value at the end, but found "rhs r"'],
    ['RHS\n rhs r -inf', 8, '-inf', '"r" cannot be at least +infinity or at most -infinity'],
    ['BOUNDS\n XX b x 1', 8, 'XX', 'unknown bound type "XX"'],
    ['BOUNDS\n UP b x', 8, 'x', '"x" is not a number'],
    ['BOUNDS\n LO b x 1e30', 8, '1e30', '"x" cannot be at least +infinity or at most -infinity'],
    ['QUADOBJ\n x z 1', 8, 'z', 'the column "z" is not in COLUMNS'],
    ['QCMATRIX s', 7, 's', 'the row "s" is not declared in ROWS'],
    ['QCMATRIX', 7, 'QCMATRIX', '"QCMATRIX" needs the name of a row'],
    ['OBJSENSE\n UP', 8, 'UP', 'unknown objective sense "UP"; expected MIN or MAX'],
    ['OBJSENSE', 7, 'OBJSENSE', '"OBJSENSE" has no value'],
    ['ENDATA\nBOUNDS', 8, 'BOUNDS', 'the section "BOUNDS" stands after ENDATA'],
    ['SOS\n x 1', 8, '1', 'expected S1 or S2, and the name of a set, but found "x 1"'],
    ['SOS\n S1 SOS s 1\n q 1', 9, 'q', 'the column "q" is not in COLUMNS'],
    ['INDICATORS\n IF r y 1', 8, 'y', '"y" switches the row "r", so it must be binary'],
    ['CSECTION k 0 QUAD\n x', 7, 'CSECTION', 'cones ("CSECTION") are not supported yet'],
  ])('is refused at %j', async (text, line, word, cause) => {
    expect(await refusal(after(text))).toMatchObject(fault('m.mps', line, word, cause));
  });

  it.each([
    ['ROWS\n X r', 'X', 'unknown row type "X"; expected N, L, G or E'],
    ['ROWS\n N a 2 1 0 0', 'a', 'multiple objectives ("a") are not supported yet'],
    ['NAME\nOBJNAME r\nROWS\n L r\nCOLUMNS', 'r', 'OBJNAME "r" is not an N row'],
  ])('is refused where it opens with %j', async (text, word, cause) => {
    expect(await refusal(mps(text))).toMatchObject(fault('m.mps', 2, word, cause));
  });

  it('is refused where a row is declared twice', async () => {
    expect(await refusal(mps('ROWS\n L r\n G r'))).toMatchObject(
      fault('m.mps', 3, 'r', 'the row "r" is declared twice'),
    );
  });
});
