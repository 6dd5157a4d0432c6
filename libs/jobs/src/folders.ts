import { createHash, randomBytes } from 'node:crypto';

const ID_BYTES = 12;
const ID = `[0-9a-f]{${2 * ID_BYTES}}`;
const TIME_DIGITS = 13;

export const ID_PATTERN = new RegExp(`^${ID}$`);
export const FOLDER_PATTERN = new RegExp(`^\\d{${TIME_DIGITS}}-[0-9a-f]{8}-${ID}$`);

/** A key always gives the same id, so creating the record is what settles a race between two submissions. */
export function idFor(idempotencyKey: string): string {
  const bytes = idempotencyKey === '' ? randomBytes(ID_BYTES) : createHash('sha256').update(idempotencyKey).digest();
  return bytes.toString('hex', 0, ID_BYTES);
}

/** Folders sort by time. */
export function newFolder(id: string, time: number): string {
  return `${String(time).padStart(TIME_DIGITS, '0')}-${randomBytes(4).toString('hex')}-${id}`;
}

export function idOfFolder(folder: string): string {
  return folder.slice(-2 * ID_BYTES);
}

export function timeOfFolder(folder: string): number {
  return Number(folder.slice(0, TIME_DIGITS));
}
