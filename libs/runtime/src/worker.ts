// The entry point of a worker thread. It does one task at a time, and may be given many.
import { parentPort } from 'node:worker_threads';
import { InputError, LimitError, setProcessLimits, share } from '@nint/model';
import { explainInfeasible } from './diagnosis/explain';
import { exportTask } from './export/export-model';
import type { PlanTask, Reply, Task } from './messages';
import { readProblem } from './read-problem';
import { planProblem } from './scheduling/plan-problem';
import { runTask } from './scheduling/run-scheduling';
import { schedulingOf } from './scheduling/scheduled';
import { needsStopgap, stopgapSolution } from './stopgap';

const reply = (message: Reply): void => parentPort?.postMessage(message);

async function plan({ source, settings, limits, horizon, takesStopgap }: PlanTask): Promise<void> {
  const began = performance.now();
  const spent = (): number => (performance.now() - began) / 1000;
  setProcessLimits(limits);
  const read = 'file' in source ? await readProblem(source.file) : source.model;
  // A schedule's rules are plain objects, which sharing would only copy.
  const model = schedulingOf(read.problem) ? read : { ...read, problem: share(read.problem) };
  reply({ type: 'read', model });
  if (takesStopgap && !schedulingOf(model.problem) && needsStopgap(spent(), horizon - spent())) {
    const solution = stopgapSolution(model.problem);
    if (solution) reply({ type: 'solution', ...solution, source: 'stopgap' });
  }
  const planned = planProblem(model, settings);
  if (!planned.plan) await explainInfeasible(model.problem, { spent: spent(), horizon }, reply);
  reply({ type: 'planned', ...share(planned) });
}

async function perform(task: Task): Promise<void> {
  try {
    if (task.type === 'plan') await plan(task);
    else if (task.type === 'export') parentPort?.postMessage(await exportTask(task));
    else reply({ type: 'ended', end: await runTask(task, reply) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reply({ type: 'refused', message: error.message, isPastLimit: error instanceof LimitError });
  }
}

// Any other error is a fault: left unhandled, it ends the thread and reaches its owner.
parentPort?.on('message', (task: Task) => void perform(task));
