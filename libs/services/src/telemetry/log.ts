import { hostname } from 'node:os';
import { destination, type Logger, pino } from 'pino';
import type { ServiceSettings } from '../host/settings';

const STANDARD_ERROR = 2;

/** An error's message may quote a model, so a log has only its kind and its place. The job's owner is told the rest. */
function placeOf(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  const { name, message, stack = '' } = error.cause instanceof Error ? error.cause : error;
  const frames = stack.replace(message, '').match(/(?<=^ +at ).*/gm) ?? [];
  return { type: name, frames };
}

/** JSON lines on standard error. */
export function openLog({ logLevel, role }: ServiceSettings): Logger {
  const options = {
    level: logLevel,
    base: { role, hostname: hostname(), pid: process.pid },
    formatters: { level: (level: string) => ({ level }) },
    timestamp: pino.stdTimeFunctions.isoTime,
    serializers: { err: placeOf },
  };
  return pino(options, destination({ dest: STANDARD_ERROR, sync: true }));
}
