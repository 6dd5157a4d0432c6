// Reads and solves a max-cut of a million nodes with the built command, and times the kernel's sweep at two sizes.
// Run: npm run bench large-cut
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { indexProblem, OBJECTIVE, type Problem, ProblemBuilder } from '@nint/model';
import { Random } from '@nint/numerics';
import { descend } from '@nint/rounding';
import type { Result } from '@nint/runtime';
import { stepRate } from './kernel/steps';

const NODES = 1e6;
const EDGES_PER_NODE = 3;
const TIME_LIMIT = Number(process.argv[2] ?? 50);
const PRINT_PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

/** Edge k joins nodes `ends[2k]` and `ends[2k + 1]`. */
function randomGraph(nodes: number): Int32Array {
  const random = new Random(1);
  const ends = new Int32Array(2 * EDGES_PER_NODE * nodes);
  for (let k = 0; k < ends.length; k += 2) {
    ends[k] = random.below(nodes);
    ends[k + 1] = (ends[k] + 1 + random.below(nodes - 1)) % nodes;
  }
  return ends;
}

function cutProblem(nodes: number, ends: Int32Array): Problem {
  const builder = new ProblemBuilder();
  for (let j = 0; j < nodes; j++) builder.addVariable(0, 1, true);
  for (const j of ends) builder.addLinear(OBJECTIVE, j, -1);
  for (let k = 0; k < ends.length; k += 2) builder.addProduct(OBJECTIVE, ends[k], ends[k + 1], 2);
  return builder.build();
}

function cutSize(ends: Int32Array, side: ArrayLike<number>): number {
  return ends.reduce((size, node, k) => size + Number(k % 2 === 0 && side[node] !== side[ends[k + 1]]), 0);
}

function oneFlipCut(problem: Problem, ends: Int32Array): number {
  const [random, indexed] = [new Random(2), indexProblem(problem)];
  const x = problem.cost.map(() => random.below(2));
  while (descend(indexed, x));
  return cutSize(ends, x);
}

function solveByCommand(ends: Int32Array): Record<string, number> {
  const folder = mkdtempSync(join(tmpdir(), 'nint-'));
  const [file, output] = [join(folder, 'graph.maxcut'), join(folder, 'result.json')];
  const edges = Array.from({ length: ends.length / 2 }, (_, k) => `${ends[2 * k] + 1} ${ends[2 * k + 1] + 1} 1\n`);
  writeFileSync(file, `${NODES} ${edges.length}\n${edges.join('')}`);
  const words = ['solve', file, '--time-limit', String(TIME_LIMIT), '--output', output];
  const began = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['--import', PRINT_PEAK, join(__dirname, 'cli.js'), ...words]);
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(String(stderr));
  const { values, objective, incumbents } = JSON.parse(readFileSync(output, 'utf8')) as Result;
  rmSync(folder, { recursive: true });
  const cut = cutSize(
    ends,
    Array.from({ length: NODES }, (_, j) => values?.[`x${j + 1}`] ?? 0),
  );
  if (cut !== objective) throw new Error(`The result claims ${objective}, and its cut has ${cut} edges.`);
  return {
    cut,
    'first solution, s': Number(incumbents[0].seconds.toFixed(1)),
    'start to exit, s': Number(seconds.toFixed(1)),
    'peak, MiB': Math.round(Number(String(stderr).trim().split('\n').at(-1)) / 1024),
  };
}

const graph = randomGraph(NODES);
console.table([{ ...solveByCommand(graph), 'one-flip descent': oneFlipCut(cutProblem(NODES, graph), graph) }]);
console.table(
  [NODES / 10, NODES].map((nodes) => {
    const seconds = 1 / stepRate(cutProblem(nodes, randomGraph(nodes))).rate;
    const edges = EDGES_PER_NODE * nodes;
    return {
      edges,
      'sweep, ms': Number((1e3 * seconds).toFixed(1)),
      'ns an edge': Math.round((1e9 * seconds) / edges),
    };
  }),
);
