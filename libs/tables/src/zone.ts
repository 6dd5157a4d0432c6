import type * as Luxon from 'luxon';

export interface Zone {
  readonly isValid: boolean;
  /** The minutes by which its clocks are ahead of UTC, at a time in milliseconds. */
  offset(time: number): number;
}

export function zoneNamed(name: string): Zone {
  if (name === 'UTC') return { isValid: true, offset: () => 0 };
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  return (require('luxon') as typeof Luxon).IANAZone.create(name);
}
