import { parentPort, Worker, workerData } from 'node:worker_threads';
import { isFeasible, type Model, objectiveValue, type Problem, roundedPoint } from '@nint/model';
import { runEmbedded } from '@nint/runtime';
import { linearise } from '../../libs/presolve/src/linearise';
import { type PeerName, PEERS } from './peers';

/** A peer that has not stopped at its limit is waited for this many seconds more, and its late answer counts. */
const GRACE = 2;

export interface Rules {
  readonly seconds: number;
  readonly threads: number;
  readonly seed: number;
}

/** One solver's run on one model. The clock starts with the model in memory. */
export class Run {
  /** The verified solutions that were each the best so far, with the objective as minimised. */
  readonly solutions: { seconds: number; objective: number }[] = [];
  /** The points that it called solutions and that break the model. */
  refused = 0;
  private readonly began = performance.now();

  constructor(
    readonly solver: string,
    private readonly problem: Problem,
  ) {}

  get best(): number {
    return this.solutions.at(-1)?.objective ?? Infinity;
  }

  receive(point: Float64Array): void {
    const seconds = (performance.now() - this.began) / 1000;
    const x = roundedPoint(this.problem, point.slice(0, this.problem.variableCount));
    const objective = objectiveValue(this.problem, x);
    if (!isFeasible(this.problem, x)) this.refused++;
    else if (objective < this.best) this.solutions.push({ seconds, objective });
  }
}

export async function runNint(model: Model, { seconds, threads, seed }: Rules): Promise<Run> {
  const run = new Run('nint', model.problem);
  await runEmbedded({
    source: { model },
    options: { timeLimit: seconds, threads, seed },
    onPoint: (x) => run.receive(x),
  });
  return run;
}

/** The peers take only linear rows, so they get products in linear form. Null where there is no exact one. */
export async function runPeer(peer: PeerName, { problem }: Model, { seconds }: Rules): Promise<Run | null> {
  const linear = problem.logic ? null : linearise(problem);
  if (!linear?.exact) return null;
  const run = new Run(peer, problem);
  const worker = new Worker(__filename, { workerData: { peer, problem: linear.problem, seconds } });
  const timer = setTimeout(() => void worker.terminate(), 1000 * (seconds + GRACE));
  worker.on('message', (x: Float64Array) => run.receive(x));
  worker.on('error', (error) => console.error(`${peer} failed: ${error.message}`));
  await new Promise((resolve) => worker.on('exit', resolve));
  clearTimeout(timer);
  return run;
}

/** The other side of `runPeer`, on its thread. */
export function servePeer(): Promise<void> {
  const { peer, problem, seconds } = workerData as { peer: PeerName; problem: Problem; seconds: number };
  return PEERS[peer](problem, seconds, (x) => parentPort?.postMessage(x.slice()));
}
