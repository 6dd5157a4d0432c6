// The command's --date-order holds for every table that the process reads, on whichever thread.
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import type { DateOrder } from './spellings';

const PROCESS_KEY = 'nint.dateOrder';

/** Holds for this thread, and for every thread that is started from it afterwards. */
export function setProcessDateOrder(order: DateOrder): void {
  setEnvironmentData(PROCESS_KEY, order);
}

export function processDateOrder(): DateOrder | undefined {
  return getEnvironmentData(PROCESS_KEY) as DateOrder | undefined;
}
