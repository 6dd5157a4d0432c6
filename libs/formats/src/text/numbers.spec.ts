import { Random } from '@nint/numerics';
import { parseNumber } from './numbers';

const parse = (text: string): number => parseNumber(Buffer.from(`9${text}9`), 1, text.length + 1);

describe('parseNumber', () => {
  it('rounds as JavaScript does', () => {
    const random = new Random(1);
    const digits = (count: number): string => Array.from({ length: count }, () => random.below(10)).join('');
    for (let trial = 0; trial < 2000; trial++) {
      const exponent = random.pick(['', '', `e${random.below(60) - 30}`]);
      const text = `${random.pick(['', '+', '-'])}${digits(random.below(11))}.${digits(random.below(10))}7${exponent}`;
      expect([text, parse(text)]).toEqual([text, Number(text)]);
    }
  });

  it.each([
    ['5.', 5],
    ['-0', 0],
    ['1.5D+2', 150],
    ['-Inf', -Infinity],
    ['+INFINITY', Infinity],
  ])('reads %s', (text, value) => expect(parse(text)).toBe(value));

  it.each(['-', '.', '1,5', '1.2.3', '0x10', '1e', 'e5', 'nan', '--1'])('finds no number in %s', (text) =>
    expect(parse(text)).toBeNaN(),
  );
});
