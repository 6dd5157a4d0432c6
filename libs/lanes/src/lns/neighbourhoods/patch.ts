import { type IndexedProblem, lineLength } from '@nint/model';
import type { Random } from '@nint/numerics';

/**
 * Every variable, in the order in which a patch that grows from `seed` reaches it, through rows and products.
 * Short rows tie their variables more closely than long ones, so they are followed first, give or take chance.
 */
export function* growPatch(problem: IndexedProblem, seed: number, random: Random): Generator<number, void> {
  const { rows, columns, couplings, productIncidence, rowProducts } = problem;
  const isReached = new Uint8Array(problem.variableCount);
  const isQueued = new Uint8Array(problem.rowCount);
  // A bucket queue of rows by the logarithm of their length; a variable's products stand in it as −1 − variable.
  const buckets: number[][] = Array.from({ length: 34 }, () => []);
  const heads = new Int32Array(buckets.length);
  const spread = random.next() < 0.5 ? 1 : 4;
  const enqueue = (item: number, length: number): void =>
    void buckets[Math.floor(Math.log2(length + 1) / spread + 2 * random.next())].push(item);
  const enqueueRow = (row: number): void => {
    if (!isQueued[row]) enqueue(row, lineLength(rows, row) + lineLength(rowProducts, row));
    isQueued[row] = 1;
  };
  const membersOf = (item: number): Int32Array => {
    if (item < 0) return couplings.index.slice(couplings.start[-1 - item], couplings.start[-item]);
    const [from, to] = [rowProducts.start[item], rowProducts.start[item + 1]];
    const linear = rows.index.slice(rows.start[item], rows.start[item + 1]);
    return from === to
      ? linear
      : Int32Array.from([...linear, ...rowProducts.first.subarray(from, to), ...rowProducts.second.subarray(from, to)]);
  };

  let members: Int32Array = Int32Array.of(seed);
  for (let reached = 0, next = seed; reached < problem.variableCount;) {
    for (const j of random.shuffle(members)) {
      if (isReached[j]) continue;
      isReached[j] = 1;
      reached++;
      yield j;
      for (let k = columns.start[j]; k < columns.start[j + 1]; k++) enqueueRow(columns.index[k]);
      for (let k = productIncidence.start[j]; k < productIncidence.start[j + 1]; k++)
        enqueueRow(productIncidence.row[k]);
      if (lineLength(couplings, j) > 0) enqueue(-1 - j, lineLength(couplings, j));
    }
    const nearest = buckets.findIndex((bucket, b) => heads[b] < bucket.length);
    members =
      nearest < 0
        ? Int32Array.of((next = (next + 1) % problem.variableCount))
        : membersOf(buckets[nearest][heads[nearest]++]);
  }
}
