// Brute force on seeded exports of up to 20 bits, and our weight beside the least that works.
// `npm run bench exactness [COUNT] [FIRST SEED]`
import { type ExportSettings, exportSettingsOf, type Means } from '@nint/export';
import { type JsonModel, modelFromJson } from '@nint/formats';
import { Random } from '@nint/numerics';
import type { QuboExport } from '@nint/runtime';
import { exportModel, shortSearch } from '@nint/runtime/lanes';
import { energiesOf, quboFault, randomWholeModel, type WholeModel, wholeModelAsJson } from '@nint/testing';

const [COUNT = 10000, FIRST_SEED = 0] = process.argv.slice(2).map(Number);
const MAX_BITS = 20;
/** One model in this many also has a nine-digit twin. */
const LONG_DECIMALS_EVERY = 10;

async function quboOf(whole: WholeModel, options: Partial<ExportSettings> = {}, means?: Means): Promise<QuboExport> {
  const model = modelFromJson(wholeModelAsJson(whole) as JsonModel);
  return JSON.parse((await exportModel(model, exportSettingsOf(options), means)).json) as QuboExport;
}

/** Two weights tell the objective from the penalty. The least that works is the largest (P − f)/h. */
async function leastWeight(whole: WholeModel): Promise<number> {
  const [once, twice] = [
    energiesOf(await quboOf(whole, { weight: 1 })),
    energiesOf(await quboOf(whole, { weight: 2 })),
  ];
  let [optimum, least] = [Infinity, 0];
  for (let k = 0; k < once.length; k++) if (twice[k] - once[k] < 0.5) optimum = Math.min(optimum, once[k]);
  for (let k = 0; k < once.length; k++) {
    const h = twice[k] - once[k];
    if (h > 0.5 && optimum - once[k] + h > 1e-4) least = Math.max(least, (optimum - once[k] + h) / h);
  }
  return least;
}

function quantiles(values: number[]): Record<string, number> {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (share: number): number => Number(sorted[Math.floor(share * sorted.length)].toFixed(2));
  return { models: values.length, quartile1: at(0.25), median: at(0.5), quartile3: at(0.75), decile9: at(0.9) };
}

async function main(): Promise<void> {
  const ratios = { asShipped: [] as number[], withoutEnumeration: [] as number[], theorem3Alone: [] as number[] };
  const counts = { models: 0, over15Bits: 0, notExact: 0, faults: 0, nineDigits: 0, nineDigitsExact: 0 };
  const judge = (whole: WholeModel, qubo: QuboExport, seed: number): boolean => {
    const fault = qubo.certificate.kind === 'exact' ? quboFault(whole, qubo) : null;
    if (fault) console.error(`Fault ${++counts.faults}, at seed ${seed}: ${fault}`);
    return qubo.certificate.kind === 'exact';
  };
  for (let seed = FIRST_SEED; counts.models < COUNT; seed++) {
    const whole = randomWholeModel(new Random(seed));
    const size = await quboOf(whole, {}, { search: async () => null });
    if (size.variables.length > MAX_BITS) continue;
    const [shipped, general] = [await quboOf(whole), await quboOf(whole, {}, { search: shortSearch })];
    counts.models++;
    counts.over15Bits += Number(shipped.variables.length > 15);
    counts.notExact += [shipped, general, size].filter((qubo) => !judge(whole, qubo, seed)).length;
    const least = await leastWeight(whole);
    if (least > 0) {
      const { U, L, hTilde } = general.certificate;
      ratios.asShipped.push(shipped.certificate.y / least);
      ratios.withoutEnumeration.push(general.certificate.y / least);
      ratios.theorem3Alone.push((Number(U) - Number(L)) / Number(hTilde) / least);
    }
    if (counts.models % LONG_DECIMALS_EVERY > 0) continue;
    const long = randomWholeModel(new Random(seed), 9);
    const qubo = await quboOf(long, {}, { search: async () => null });
    if (qubo.certificate.kind === 'exact' && qubo.variables.length > MAX_BITS) continue;
    counts.nineDigits++;
    counts.nineDigitsExact += Number(judge(long, qubo, seed));
  }
  console.table(counts);
  console.table(Object.fromEntries(Object.entries(ratios).map(([name, values]) => [name, quantiles(values)])));
  process.exitCode = Number(counts.faults + counts.notExact > 0);
}

void main();
