import { read, refusal } from '../models.fixture';
import { parseModel } from '../read';

const lp = (text: string) => parseModel(text, { name: 'm.lp' });
const integersOf = async (text: string) => {
  const { variableNames, problem } = await lp(text);
  return variableNames.flatMap((name, j) => (problem.integer[j] ? `${name}<=${problem.upper[j]}` : []));
};

describe('a variable that is spelt like a header', () => {
  const words = [
    'bin',
    'gen',
    'semi',
    'int',
    'end',
    'End',
    'max',
    'min',
    'st',
    'bounds',
    'sos',
    'binary',
    'Bin',
    'pwl',
  ];
  const asPulp = (word: string, lists: string) =>
    `Maximize\nOBJ: a + ${word} + z\nSubject To\n_C1: a + z <= 7\n${lists}\nEnd\n`;

  it.each(words)('is read wherever PuLP lists %s', async (word) => {
    const general = ['a', word, 'z'].map((name) => `${name}<=Infinity`);
    for (const order of [`${word}\na\nz`, `a\n${word}\nz`, `a\nz\n${word}`])
      expect(await integersOf(asPulp(word, `Generals\n${order}`))).toEqual(general);
    expect(await integersOf(asPulp(word, `Generals\n${word}\nBinaries\nz`))).toEqual([general[1], 'z<=1']);
    expect(await integersOf(asPulp(word, `Generals\na\nBinaries\n${word}`))).toEqual([general[0], `${word}<=1`]);
  });

  it('opens a section where the lists are indented, even an empty one', async () => {
    const head = 'max\n obj: a + gen + semi\nst\n';
    expect(await integersOf(`${head}bin\n a\ngen\n gen\nsemi\nend`)).toEqual(['a<=1', 'gen<=Infinity']);
    expect(await integersOf(`${head}bin\ngen\nsemi\nend`)).toEqual([]);
  });

  it('is refused where both readings fit', async () => {
    const text = 'max\nobj: a + gen + z\nst\nbin\na\ngen\nz\nend';
    expect(await refusal(lp(text))).toMatchObject({ line: 6, message: expect.stringContaining('may be a variable') });
  });
});

describe('a name with a colon or a plus', () => {
  it('is read in every place', async () => {
    const model = await lp(`Minimize
cost: desk_09:30 + 2 use[A+] + 3 at_1:00:00
Subject To
cover_09:30: desk_09:30 + use[A+] >= 1
c2:3 desk_09:30 - at_1:00:00 >= -4 c3:use[A+] <= 9
Bounds
desk_09:30 <= 4
 1 <= at_1:00:00 <= 2
Generals
desk_09:30
SOS
 s:S1::use[A+]:1 desk_09:30:2 at_1:00:00: 3
End`);
    expect([model.variableNames, model.rowNames]).toEqual([
      ['desk_09:30', 'use[A+]', 'at_1:00:00'],
      ['cover_09:30', 'c2', 'c3'],
    ]);
    expect([...model.problem.upper, ...model.problem.integer]).toEqual([4, Infinity, 2, 1, 0, 0]);
    expect(model.problem.logic.sets[0]).toMatchObject({ variables: [1, 0, 2], weights: [1, 2, 3] });
  });

  it('is refused where it could also be the name of a row', async () => {
    const text = 'min\n x\nst\n desk_09:30 + x >= 1\n c: x + desk_09:30 <= 5\nend';
    expect(await refusal(lp(text))).toMatchObject({ line: 4, message: expect.stringContaining('name this row') });
  });
});

describe('a row that ends in S1 or S2', () => {
  it('is a set with its coefficients as weights', async () => {
    const { problem, variableNames } = await lp('max\n a + b + c\nst\n pick: 2 a + 0 b + 3 c = S2\nend');
    expect([variableNames.length, problem.logic.sets]).toEqual([
      3,
      [{ name: 'pick', type: 2, variables: [1, 0, 2], weights: [0, 2, 3] }],
    ]);
  });

  it('is an equation if that word is a variable already', async () => {
    expect((await read('m.lp', 'min\n S1\nst\n a + b = S1\nend')).warnings).toEqual([]);
  });

  it('is refused if it is no plain sum', async () => {
    expect((await refusal(lp('max\n a\nst\n pick: a + 2 b + 1 = S1\nend'))).message).toContain('"S1"');
  });
});
