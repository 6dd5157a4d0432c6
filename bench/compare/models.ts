import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readModel } from '@nint/formats';
import { InputError, type Model, OBJECTIVE, type Problem, ProblemBuilder } from '@nint/model';
import { Random } from '@nint/numerics';
import { facilityLocation, modelOf } from '@nint/testing';

const range = (length: number): number[] => Array.from({ length }, (_, k) => k);

function withBinaries(count: number, cost: (j: number) => number): ProblemBuilder {
  const builder = new ProblemBuilder();
  for (const j of range(count)) builder.addLinear(OBJECTIVE, builder.addVariable(0, 1, true), cost(j));
  return builder;
}

function setCover(random: Random, sets: number, elements: number): Problem {
  const builder = withBinaries(sets, () => 1 + random.below(3));
  for (let element = 0; element < elements; element++) {
    const row = builder.addRow(1, Infinity);
    for (const j of range(sets)) if (random.next() < 0.02) builder.addLinear(row, j, 1);
  }
  return builder.build();
}

/** A profit follows its item's weights, which is what makes a knapsack hard. */
function knapsacks(random: Random, items: number, count: number): Problem {
  const weights = range(count).map(() => range(items).map(() => 1 + random.below(1000)));
  const meanWeight = (j: number): number => weights.reduce((sum, row) => sum + row[j], 0) / count;
  const builder = withBinaries(items, (j) => -Math.round(meanWeight(j) + random.below(500)));
  for (const row of weights) {
    const i = builder.addRow(-Infinity, Math.round(row.reduce((a, b) => a + b) / 4));
    row.forEach((weight, j) => builder.addLinear(i, j, weight));
  }
  return builder.build();
}

/** Items share one machine. Making an item in a period costs a set-up, and stock costs for each period that it is held. */
function lotSizing(random: Random, items: number, periods: number): Problem {
  const builder = new ProblemBuilder();
  const capacity = 75 * items;
  const machine = range(periods).map((t) => builder.addRow(-Infinity, t === 0 ? 2 * capacity : capacity));
  for (let item = 0; item < items; item++) {
    const balance = range(periods)
      .map(() => 10 + random.below(90))
      .map((demand) => builder.addRow(demand, demand));
    const setUpCost = 200 + random.below(800);
    for (const t of range(periods)) {
      const [made, held, isMade] = [builder.addVariable(), builder.addVariable(), builder.addVariable(0, 1, true)];
      const link = builder.addRow(-Infinity, 0);
      builder.addLinear(OBJECTIVE, isMade, setUpCost);
      builder.addLinear(OBJECTIVE, held, 1 + (item % 3));
      builder.addLinear(link, made, 1);
      builder.addLinear(link, isMade, -capacity);
      builder.addLinear(machine[t], made, 1);
      builder.addLinear(machine[t], isMade, 30);
      builder.addLinear(balance[t], made, 1);
      builder.addLinear(balance[t], held, -1);
      if (t + 1 < periods) builder.addLinear(balance[t + 1], held, 1);
    }
  }
  return builder.build();
}

function randomEdges(random: Random, nodes: number, chance: number): number[][] {
  return range(nodes).flatMap((a) => range(a).flatMap((b) => (random.next() < chance ? [[a, b]] : [])));
}

function stableSet(random: Random, nodes: number): Problem {
  const builder = withBinaries(nodes, () => -1);
  for (const edge of randomEdges(random, nodes, 0.05)) {
    const row = builder.addRow(-Infinity, 1);
    for (const j of edge) builder.addLinear(row, j, 1);
  }
  return builder.build();
}

/** An edge is cut by a + b − 2ab. */
function maxCut(random: Random, nodes: number): Problem {
  const builder = withBinaries(nodes, () => 0);
  for (const [a, b] of randomEdges(random, nodes, 0.02)) {
    for (const j of [a, b]) builder.addLinear(OBJECTIVE, j, -1);
    builder.addProduct(OBJECTIVE, a, b, 2);
  }
  return builder.build();
}

export function generatedModels(seed: number): Model[] {
  const random = new Random(seed);
  const problems = {
    'Facility location': facilityLocation(random, 60, 120, false),
    'Lot sizing': lotSizing(random, 15, 20),
    'Set cover': setCover(random, 2000, 600),
    Knapsacks: knapsacks(random, 250, 20),
    'Stable set': stableSet(random, 400),
    'Max-cut': maxCut(random, 500),
  };
  return Object.entries(problems).map(([name, problem]) => ({ ...modelOf(problem), name }));
}

/** A file that is no model is named and passed over. */
export async function* modelsIn(folder: string): AsyncGenerator<Model> {
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => !entry.isDirectory() && !entry.name.endsWith('.solu'),
  );
  for (const name of files.map((entry) => entry.name).sort()) {
    try {
      yield { ...(await readModel(join(folder, name))), name };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(`Passed over: ${error.message}`);
    }
  }
}
