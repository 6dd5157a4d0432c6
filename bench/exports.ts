// Our export beside the customary one, under the same plain annealer; and the time of a large export.
// The customary one has a slack for every inequality, and a weight of one plus the objective's range.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { type ExportSettings, exportSettingsOf } from '@nint/export';
import { type JsonConstraint, type JsonModel, modelFromJson } from '@nint/formats';
import { inUserSense } from '@nint/model';
import { Random } from '@nint/numerics';
import { type QuboExport, runEmbedded } from '@nint/runtime';
import { exportModel } from '@nint/runtime/lanes';

const MODELS_OF_A_KIND = 5;
const READS = 200;
/** Each read makes this many proposals, whatever the number of variables. */
const PROPOSALS = 1e5;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k);
const sumOf = (members: number[], c: (j: number) => number = () => 1): Record<string, number> =>
  Object.fromEntries(members.map((j) => [`x${j}`, c(j)]));

function binaryModel(
  count: number,
  sense: 'min' | 'max',
  cost: (j: number) => number,
  constraints: JsonConstraint[],
): JsonModel {
  return {
    variables: upTo(count).map((j) => ({ name: `x${j}`, type: 'binary' })),
    objective: { sense, linear: sumOf(upTo(count), cost) },
    constraints,
  };
}

function setPacking(random: Random, sets: number, items: number, size: number): JsonModel {
  const members = upTo(items).map(() => new Set<number>());
  for (const j of upTo(sets)) for (let k = 0; k < size; k++) random.pick(members).add(j);
  const rows = members.filter((row) => row.size > 1).map((row) => ({ linear: sumOf([...row]), upper: 1 }));
  return binaryModel(sets, 'max', () => 1 + random.below(20), rows);
}

const KINDS: Record<string, (random: Random) => JsonModel> = {
  'stable set': (random) => {
    const edges = upTo(50).flatMap((a) => upTo(a).flatMap((b) => (random.next() < 0.15 ? [[a, b]] : [])));
    return binaryModel(
      50,
      'max',
      () => 1,
      edges.map((edge) => ({ linear: sumOf(edge), upper: 1 })),
    );
  },
  knapsack: (random) =>
    binaryModel(24, 'max', () => 1 + random.below(20), [
      { linear: sumOf(upTo(24), () => 1 + random.below(10)), upper: 50 },
    ]),
  assignment: (random) => {
    const lines = upTo(7).flatMap((k) => [upTo(7).map((t) => 7 * k + t), upTo(7).map((t) => 7 * t + k)]);
    return binaryModel(
      49,
      'min',
      () => 1 + random.below(20),
      lines.map((line) => ({ linear: sumOf(line), lower: 1, upper: 1 })),
    );
  },
  'set packing': (random) => setPacking(random, 60, 30, 3),
};

/**
 * Single flips in turn, under a geometric schedule: from where the largest change is taken half the time, to where a
 * rise of 1 is taken once in a hundred sweeps. Returns how many reads end at the optimum.
 */
function anneal({ linear, quadratic, offset }: QuboExport, optimum: number, random: Random): number {
  const neighbours = linear.map((): number[] => []);
  const couplings = linear.map((): number[] => []);
  for (const [a, b, c] of quadratic) {
    neighbours[a].push(b);
    neighbours[b].push(a);
    for (const j of [a, b]) couplings[j].push(c);
  }
  const hot =
    Math.max(...linear.map((c, j) => couplings[j].reduce((sum, q) => sum + Math.abs(q), Math.abs(c)))) / Math.LN2;
  // Both exports end equally cold: every objective here has whole values.
  const cold = 1 / Math.log(100 * linear.length);
  const cooling = (cold / hot) ** (1 / PROPOSALS);
  return upTo(READS).filter(() => {
    const [bits, fields] = [new Uint8Array(linear.length), Float64Array.from(linear)];
    let energy = offset;
    for (
      let step = 0, j = 0, temperature = hot;
      step < PROPOSALS;
      step++, j = (j + 1) % bits.length, temperature *= cooling
    ) {
      const sign = 1 - 2 * bits[j];
      const change = sign * fields[j];
      if (change > 20 * temperature || (change > 0 && random.next() >= Math.exp(-change / temperature))) continue;
      bits[j] ^= 1;
      energy += change;
      for (let k = 0; k < neighbours[j].length; k++) fields[neighbours[j][k]] += sign * couplings[j][k];
    }
    return Math.abs(energy - optimum) < 1e-6;
  }).length;
}

async function compare(kind: string): Promise<object[]> {
  const totals = ['ours', 'customary'].map((form) => ({
    kind,
    form,
    variables: 0,
    largestWeight: 0,
    percentAtOptimum: 0,
  }));
  for (const seed of upTo(MODELS_OF_A_KIND)) {
    const definition = KINDS[kind](new Random(seed));
    const model = modelFromJson(definition);
    const { status, objective } = await runEmbedded({ source: { model }, options: { threads: 1 } });
    const range = model.problem.cost.reduce((sum, c) => sum + Math.abs(c), 0);
    const forms: Partial<ExportSettings>[] = [{}, { encoding: 'slack', weight: 1 + range }];
    const qubos = [];
    for (const options of forms)
      qubos.push(JSON.parse((await exportModel(model, exportSettingsOf(options))).json) as QuboExport);
    if (status !== 'optimal' || qubos.some(({ certificate }) => certificate.kind !== 'exact'))
      throw new Error(`${kind} ${seed} lacks a proof`);
    if (qubos[0].variables.length > qubos[1].variables.length)
      throw new Error(`${kind} ${seed} has more variables in our export`);
    qubos.forEach((qubo, k) => {
      totals[k].variables += qubo.variables.length;
      totals[k].largestWeight = Math.max(totals[k].largestWeight, qubo.certificate.y);
      totals[k].percentAtOptimum += anneal(qubo, inUserSense(model.sense, Number(objective)), new Random(seed));
    });
  }
  return totals.map((row) => ({
    ...row,
    variables: row.variables / MODELS_OF_A_KIND,
    percentAtOptimum: (100 * row.percentAtOptimum) / READS / MODELS_OF_A_KIND,
  }));
}

/** The whole command, from a file to a file. */
function timeLargeExport(items: number, size: number): object {
  writeFileSync('dist/packing.json', JSON.stringify(setPacking(new Random(1), 5000, items, size)));
  const began = performance.now();
  const { stdout } = spawnSync(process.execPath, [
    'dist/cli.js',
    'reformulate',
    'dist/packing.json',
    '--to',
    'qubo',
    '--output',
    'dist/packing.qubo.json',
  ]);
  const seconds = Number(((performance.now() - began) / 1000).toFixed(2));
  const fact = (label: string): string | undefined => new RegExp(`${label} +(\\w+)`).exec(String(stdout))?.[1];
  return { sets: 5000, items, size, couplers: fact('Couplers'), certificate: fact('Certificate'), seconds };
}

async function main(): Promise<void> {
  if (process.argv[2] !== 'large') {
    const rows = [];
    for (const kind of Object.keys(KINDS)) rows.push(...(await compare(kind)));
    console.table(rows);
  }
  console.table([timeLargeExport(2500, 3), timeLargeExport(1000, 4), timeLargeExport(1000, 8)]);
}

void main();
