// The lanes of the kinds whose solutions are schedules, on the project's examples. every-lane.spec.ts has the model's.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { kindNamed, kindOfFile, listLanes, readProblem, signatureOf } from '@nint/problems/kinds';
import { solveInstanceHere } from './cases.fixture';

const EXAMPLES = join(__dirname, '../../../../examples');

async function* examplesOf(kind) {
  for (const name of readdirSync(EXAMPLES).sort()) {
    if ((await kindOfFile(join(EXAMPLES, name))) === kind) yield readProblem(join(EXAMPLES, name));
  }
}

/** The first result in which the lane has found or proved something. */
async function firstOutcome(kind, method) {
  for await (const instance of examplesOf(kind)) {
    const lane = kindNamed(kind).lanes.find((one) => one.method === method);
    if (!lane.applies(instance.problem)) continue;
    const result = await solveInstanceHere(instance, { lanes: [method], workLimit: 0.3 });
    if (result.objective !== null || (lane.role === 'proof' && result.bound !== null)) return { instance, result };
  }
  throw new Error(`alone, ${method} finds and proves nothing on any example that it applies to`);
}

test.each(listLanes().filter(({ kind }) => signatureOf(kind).solutionForm === 'schedule'))(
  'the $kind lane $method, alone, finds or proves something',
  async ({ kind, method }) => {
    const { instance, result } = await firstOutcome(kind, method);
    expect(result.warnings).toEqual(instance.warnings);
    expect(result.incumbents.filter(({ source }) => source !== `${method}-1`)).toEqual([]);
    if (result.objective === null) return;
    const { feasible, objective } = kindNamed(kind).checkSchedule(instance.problem, result.schedule);
    expect(feasible).toBe(true);
    expect(Math.abs(objective - result.objective)).toBeLessThanOrEqual(1e-6 * (1 + Math.abs(objective)));
  },
);
