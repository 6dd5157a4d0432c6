// Brute force on seeded exports. `npm run bench exactness` does the same on 10,000.
import { modelFromJson } from '@nint/formats';
import { Random } from '@nint/numerics';
import { energiesOf, quboFault, randomWholeModel, wholeModelAsJson } from '@nint/testing';
import { exported } from './exports.fixture';
import { shortSearch } from './short-search';

const MAX_BITS = 16;
const seeds = (count, first) => Array.from({ length: count }, (_, k) => first + k);
const qubosOf = async function* (list, digits, options, means) {
  for (const seed of list) {
    const whole = randomWholeModel(new Random(seed), digits);
    const qubo = await exported(modelFromJson(wholeModelAsJson(whole)), options(new Random(-seed)), means);
    if (qubo.variables.length <= MAX_BITS)
      yield { seed, qubo, kind: qubo.certificate.kind, fault: () => quboFault(whole, qubo) };
  }
};
/** A search may be wrong, so it must not be believed. */
const WILD = { search: async ({ lower }) => lower.map((_, j) => j % 2) };

test.each([
  ['as it is shipped', seeds(200, 0), {}, undefined],
  ['with the proofs of a large model', seeds(80, 1000), {}, { search: shortSearch }],
  ['with a search that is no help', seeds(60, 2000), {}, WILD],
  ['in the slack form', seeds(60, 3000), { encoding: 'slack' }, WILD],
])('a QUBO has exactly the optimal solutions, %s', async (_, list, options, means) => {
  let checked = 0;
  for await (const { seed, kind, fault } of qubosOf(list, 0, () => options, means)) {
    expect({ seed, kind, fault: fault() }).toEqual({ seed, kind: 'exact', fault: null });
    checked++;
  }
  expect(checked).toBeGreaterThan(list.length / 3);
});

test.each([
  ['nine-digit decimals', 9, () => ({})],
  ["a user's weight", 0, (random) => ({ weight: random.pick([0.01, 0.5, 1, 2, 3, 5, 9]) })],
])('with %s, an export is right or is not called exact', async (_, digits, options) => {
  const kinds = new Set();
  for await (const { seed, qubo, kind, fault } of qubosOf(seeds(70, 4000), digits, options, WILD)) {
    if (kind === 'exact') expect({ seed, fault: fault() }).toEqual({ seed, fault: null });
    else expect(qubo.warnings.join()).toContain(qubo.certificate.reason);
    kinds.add(kind);
  }
  expect(kinds).toEqual(new Set(['exact', 'none']));
});

test("a reader can redo a certificate's arithmetic", async () => {
  for await (const { qubo } of qubosOf(seeds(60, 5000), 0, () => ({}), { search: shortSearch })) {
    const { U, L, shifted, witness, weights, hTilde, y } = qubo.certificate;
    expect(energiesOf(qubo)[witness.reduce((point, j) => point + 2 ** j, 0)]).toBeCloseTo(U, 6);
    expect(L).toBeLessThanOrEqual(U);
    for (const { weight, threshold, rule, base, hTilde: own } of weights) {
      expect([weight > threshold, weight <= y, own >= hTilde]).toEqual([true, true, true]);
      if (rule === 'theorem-3') expect(threshold).toBeCloseTo((U - L) / own, 1);
      if (rule === 'shifted') expect(threshold).toBeCloseTo(base + (U - shifted.L) / own, 1);
    }
  }
});

test('Ising and BQM give every point the energy that the QUBO does', async () => {
  for (const seed of seeds(25, 6000)) {
    const model = modelFromJson(wholeModelAsJson(randomWholeModel(new Random(seed))));
    const [qubo, ising, bqm] = await Promise.all(['qubo', 'ising', 'bqm'].map((to) => exported(model, { to }, WILD)));
    const random = new Random(seed);
    const bits = qubo.variables.map(() => random.below(2));
    const energy = (x, linear, triples, offset) =>
      triples.reduce(
        (sum, [a, b, c]) => sum + c * x[a] * x[b],
        linear.reduce((sum, c, j) => sum + c * x[j], offset),
      );
    const expected = energy(bits, qubo.linear, qubo.quadratic, qubo.offset);
    expect(
      energy(
        bits.map((bit) => 2 * bit - 1),
        ising.h,
        ising.J,
        ising.offset,
      ),
    ).toBeCloseTo(expected, 5);
    const triples = bqm.quadratic_biases.map((c, k) => [bqm.quadratic_head[k], bqm.quadratic_tail[k], c]);
    expect(energy(bits, bqm.linear_biases, triples, bqm.offset)).toBe(expected);
    expect(bqm).toMatchObject({
      type: 'BinaryQuadraticModel',
      version: { bqm_schema: '3.0.0' },
      use_bytes: false,
      variable_type: 'BINARY',
      variable_labels: qubo.variables,
      num_variables: bits.length,
      num_interactions: triples.length,
    });
  }
});
