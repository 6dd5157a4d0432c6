// The entry point of a service's worker thread. It does one operation at a time, and may be given many.
import { constants, getPriority, setPriority } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, LimitError } from '@nint/model';
import { OPERATIONS } from './operations';
import type { Answer, Order, ThreadData } from './protocol';

const MEMORY_CHECK_MILLISECONDS = 50;
/** WebAssembly never gives memory back, so a thread that holds this share of its limit is replaced between operations. */
const BLOATED_SHARE = 0.5;
/** An idle thread collects no garbage, so one that has seen shared arrays this large is replaced too. */
const LARGE_BYTES = 32 << 20;
/** An event loop then gets three times the share of a computing thread. */
const NICENESS = 5;

const { memoryLimit, memory } = workerData as ThreadData;
const answer = (message: Answer): void => parentPort?.postMessage(message);

function bytesIn(data: unknown): number {
  if (ArrayBuffer.isView(data)) return data.byteLength;
  if (typeof data !== 'object' || data === null) return 0;
  return Object.values(data).reduce((sum: number, part) => sum + bytesIn(part), 0);
}

/** Node limits only the JavaScript heap, and a model's arrays and LPs lie outside it. Returns the bytes in use. */
function checkMemory(sharedBytes: number): number {
  const heap = getHeapStatistics();
  const used = heap.used_heap_size + heap.external_memory + sharedBytes;
  memory[0] = used;
  if (used <= memoryLimit) return used;
  answer({ type: 'exhausted' });
  // An error would be caught as the fault of one lane. This ends the thread, not the process.
  return process.exit(1);
}

async function perform({ name, input }: Order): Promise<void> {
  const given = bytesIn(input);
  let checkedAt = -Infinity;
  const checkIfDue = (): void => {
    if (performance.now() - checkedAt < MEMORY_CHECK_MILLISECONDS) return;
    checkedAt = performance.now();
    checkMemory(given);
  };
  // Reading gives the timer its turn; a search blocks the thread, but tells news.
  const timer = setInterval(checkIfDue, MEMORY_CHECK_MILLISECONDS);
  const tell = (news: unknown): void => {
    checkIfDue();
    answer({ type: 'news', news });
  };
  try {
    const operation = OPERATIONS[name] as (input: unknown, tell: (news: unknown) => void) => unknown;
    const output = await operation(input, tell);
    const shared = given + bytesIn(output);
    answer({
      type: 'done',
      output,
      isBloated: checkMemory(shared) > BLOATED_SHARE * memoryLimit || shared > LARGE_BYTES,
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    answer({ type: 'refused', message: error.message, isPastLimit: error instanceof LimitError });
  } finally {
    clearInterval(timer);
  }
}

// With every core searching, the event loops should still answer at once. Only Linux gives a thread its own priority.
if (process.platform === 'linux') setPriority(Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));

// Any other error is a fault: left unhandled, it ends the thread and reaches the pool.
parentPort?.on('message', (order: Order) => void perform(order));
