import { Random } from '@nint/numerics';
import { ABSENT, NameTable } from './name-table';

test('names of every length are found as a Map finds them', () => {
  const random = new Random(1);
  const [table, map] = [new NameTable(), new Map()];
  for (let k = 0; k < 5000; k++) {
    const name = Array.from({ length: 1 + random.below(16) }, () => random.pick(['a', 'a', 'a', 'b', 'ÿ'])).join('');
    const bytes = Buffer.from(`${k % 10}${name}${k}`);
    const place = [bytes, 1, 1 + Buffer.byteLength(name)];
    const id = table.find(...place);
    if (id !== (map.get(name) ?? ABSENT)) throw new Error(`${name} was found as ${id}`);
    if (id === ABSENT) map.set(name, table.add(...place));
  }
  expect([...map.values()].map((id) => table.text(id))).toEqual([...map.keys()]);
});
