// The entry point of a worker thread. It does one task at a time, and may be given many.
import { parentPort } from 'node:worker_threads';
import { InputError, LimitError, setProcessLimits, share } from '@nint/model';
import { analyse } from './analysis/analyse';
import { exportTask } from './export/export-model';
import { instanceOf, type PlanTask, type Reply, type Task } from './messages';
import { planProblem } from './plan-problem';
import { searchEarly } from './thread/early-search';
import { runTask } from './thread/run-task';

const reply = (message: Reply): void => parentPort?.postMessage(message);

async function plan({ source, settings, limits, timeBudget, isDirected }: PlanTask): Promise<void> {
  const began = performance.now();
  setProcessLimits(limits);
  const read = await instanceOf(source);
  const instance = { ...read, problem: share(read.problem) };
  reply({ type: 'read', instance });
  const readingSeconds = (performance.now() - began) / 1000;
  const context = { readingSeconds, secondsLeft: timeBudget - readingSeconds, isDirected, tell: reply };
  reply({ type: 'planned', ...share(await planProblem(instance, settings, context)) });
}

async function perform(task: Task): Promise<void> {
  try {
    if (task.type === 'plan') await plan(task);
    else if (task.type === 'export') parentPort?.postMessage(await exportTask(task));
    else if (task.type === 'run') reply({ type: 'ended', end: await runTask(task, reply) });
    else {
      await (task.type === 'early' ? searchEarly(task, reply) : analyse(task, reply));
      reply({ type: 'ended', end: 'finished' });
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reply({ type: 'refused', message: error.message, isPastLimit: error instanceof LimitError });
  }
}

// Any other error is a fault: left unhandled, it ends the thread and reaches its owner.
parentPort?.on('message', (task: Task) => void perform(task));
