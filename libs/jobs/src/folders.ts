// The names under which jobs are stored. A user's text gets into them only as a hash.
import { createHash, randomBytes } from 'node:crypto';
import { PRIORITIES, type Priority } from './job';

const ID_BYTES = 12;
const ID = `[0-9a-f]{${2 * ID_BYTES}}`;
const TIME_DIGITS = 13;

export const ID_PATTERN = new RegExp(`^${ID}$`);
export const FOLDER_PATTERN = new RegExp(`^\\d{${TIME_DIGITS}}-[0-9a-f]{8}-(${PRIORITIES.join('|')})-${ID}-${ID}$`);

/** What a folder's name tells, so that lists and queues need not read the job. */
export interface FolderParts {
  readonly time: number;
  readonly priority: Priority;
  readonly tenantKey: string;
  readonly id: string;
}

const hashOf = (text: string): string => createHash('sha256').update(text).digest().toString('hex', 0, ID_BYTES);

export function keyOfTenant(tenant: string): string {
  return hashOf(JSON.stringify([tenant]));
}

/** A tenant's key always gives the same id, so creating the record is what settles a race between two submissions. */
export function idFor(tenant: string, idempotencyKey: string): string {
  return idempotencyKey === ''
    ? randomBytes(ID_BYTES).toString('hex')
    : hashOf(JSON.stringify([tenant, idempotencyKey]));
}

/** Folders sort by time. */
export function newFolder({ time, priority, tenantKey, id }: FolderParts): string {
  return [String(time).padStart(TIME_DIGITS, '0'), randomBytes(4).toString('hex'), priority, tenantKey, id].join('-');
}

export function partsOf(folder: string): FolderParts {
  const [time, , priority, tenantKey, id] = folder.split('-');
  return { time: Number(time), priority: priority as Priority, tenantKey, id };
}
