/**
 *     d = 2·x3 + x1²
 *     max  tanh(x1) + d + 4·x4 + 1
 *     c1:  1 ≤ x1·x2 + log10(d) + 3 ≤ 9        c2:  x3 + x4 − x5 = 2
 *
 * x2 is an integer that stands in a nonlinear row, x4 is binary, and x5 is an integer. x1 and x3 form an SOS2 set.
 */
const HEADER = `g3 1 1 0	# problem plant
 5 2 1 1 1	# vars, constraints, objectives, ranges, eqns
 1 1	# nonlinear constraints, objectives
 0 0
 2 1 1	# nonlinear vars in constraints, objectives, both
 0 0 0 1
 1 1 0 1 0	# discrete variables
 6 2
 0 0
 1 0 0 0 0
`;

/** A key, and then items: a number is whole, a number in a list is real, and a string is a name. */
type NlRecord = readonly [key: string, ...items: (number | [number] | string)[]];

// prettier-ignore
const RECORDS: readonly NlRecord[] = [
  ['S', 0, 2, 'sosno'], ['', 0, -1], ['', 2, -1], ['S', 4, 1, 'ref'], ['', 0, [2.5]],
  ['V', 5, 1, 0], ['', 2, [2]], ['o', 5], ['v', 0], ['n', [2]],
  ['C', 0], ['o', 54], ['', 3], ['o', 2], ['v', 0], ['v', 1], ['o', 42], ['v', 5], ['l', 3],
  ['C', 1], ['n', [0]],
  ['O', 0, 1], ['o', 54], ['', 3], ['o', 37], ['v', 0], ['v', 5], ['n', [1]],
  ['x', 1], ['', 2, [1.5]],
  ['r'], ['0', [1], [9]], ['4', [2]],
  ['b'], ['0', [-1], [4]], ['1', [7]], ['2', [0.5]], ['3'], ['3'],
  ['k', 4], ['', 1], ['', 2], ['', 4], ['', 5],
  ['J', 0, 3], ['', 0, [0]], ['', 1, [0]], ['', 2, [0]],
  ['J', 1, 3], ['', 2, [1]], ['', 3, [1]], ['', 4, [-1]],
  ['G', 0, 2], ['', 0, [0]], ['', 3, [4]],
];

export const NL_SAMPLE =
  HEADER + RECORDS.map(([key, ...items]) => `${key}${/\d/.test(key) ? ' ' : ''}${items.join(' ')}\n`).join('');

export function binaryNlSample(isLittleEndian: boolean): Buffer {
  const packed = (item: number | [number] | string): Buffer => {
    if (typeof item === 'string') return Buffer.concat([packed(item.length), Buffer.from(item)]);
    const view = new DataView(new ArrayBuffer(Array.isArray(item) ? 8 : 4));
    if (Array.isArray(item)) view.setFloat64(0, item[0], isLittleEndian);
    else view.setInt32(0, item, isLittleEndian);
    return Buffer.from(view.buffer);
  };
  const header = HEADER.replace('g', 'b').replace(' 0 0 0 1', ` 0 0 ${isLittleEndian ? 1 : 2} 1`);
  return Buffer.concat([
    Buffer.from(header),
    ...RECORDS.flatMap(([key, ...items]) => [Buffer.from(key), ...items.map(packed)]),
  ]);
}
