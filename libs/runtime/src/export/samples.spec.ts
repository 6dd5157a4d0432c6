import { gzipSync } from 'node:zlib';
import { exported, lpModel } from './exports.fixture';
import { decoderOf, parseExport } from './read-export';
import { parseSamples } from './read-samples';

let qubo;
beforeAll(async () => {
  qubo = await exported(lpModel('max a + 2 b + 3 c', ['a + b + c <= 1'], 'a b c'));
});
const read = async (content, name = 'samples') =>
  (await parseSamples(content, name, decoderOf(qubo))).map((sample) => sample.join('')).join();
const sampleSet = (data, packed) =>
  JSON.stringify({
    type: 'SampleSet',
    variable_labels: ['c', 'a', 'b'],
    sample_data: { type: 'array', data },
    sample_packed: packed,
  });

test.each([
  '[[1, 0, 0], [0, 1, 1]]',
  '[[1, -1, -1], [-1, 1, 1]]',
  '[{"a": 1}, {"c": true, "b": 1, "a": 0}]',
  '{"samples": [{"sample": {"a": 1, "b": -1, "c": -1}, "energy": 2}, {"values": {"b": 1, "c": 1}}]}',
  sampleSet([[2], [5]], true),
  sampleSet(
    [
      [-1, 1, -1],
      [1, -1, 1],
    ],
    false,
  ),
  '100\n011\n',
  '+--\n-++',
  '# reads\n1 0 0\n\n0\t1\t1 ',
  '[1, 0, 0]\n[0, 1, 1]\n',
  '[[1 0 0]\n [0 1 1]]\n',
  '\ufeff,c,b,a,energy\r\n0,0,0,1,-1.0\r\n1,1,1,0,4.5\r\n',
  'a;b;c\n1;0;0\n0;1;1\n;;\n',
])('two samples are read from %j', async (text) => {
  expect(await read(text)).toBe('100,011');
  expect(await read(Buffer.from(`\ufeff${text.replace('\ufeff', '')}`, 'utf16le'))).toBe('100,011');
});

test.each(['[0, 0, 1]', '{"values": {"c": 1}}', '{"c": 1}', '0\n0\n1\n', '=obj= -3\nc 1\n', gzipSync('-1,-1,1')])(
  'one sample is read from %#',
  async (content) => {
    expect(await read(content)).toBe('001');
  },
);

test.each([
  ['100\n01\n', /^samples:2: it has 2 values, but the export has 3/],
  ['[[1, 0, 0], [1, 0, 2]]', /sample 2: expected a bit .* for "c", but found "2"/],
  ['[1, 0, -1]', /has spins, but "b" is 0/],
  ['{"a": 1, "d": 1}', /no variable named "d"/],
  ['a,b,c\n1,0\n', /^samples:2: .* for "c"/],
  ['[]', /no sample/],
  ['# none\n', /no sample/],
])('%j is refused with its place and cause', (text, message) => expect(read(text)).rejects.toThrow(message));

test('an export is told from a model, and a damaged one is refused', async () => {
  expect((await parseExport(JSON.stringify(qubo, null, 2), 'q.json')).variables).toEqual(['a', 'b', 'c']);
  expect(await parseExport(JSON.stringify(qubo.model), 'm.json')).toBeNull();
  const parse = (change) => parseExport(JSON.stringify({ ...qubo, ...change }), 'q.json');
  await expect(parse({ formatVersion: 2 })).rejects.toThrow(/newer/);
  await expect(parse({ decoding: qubo.decoding.slice(1) })).rejects.toThrow(/"decoding" is missing or damaged/);
  await expect(parse({ variables: ['a'] })).rejects.toThrow(/damaged/);
});
