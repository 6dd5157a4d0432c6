import type * as Library from '@nint/report';

/** The writers of grids, calendars and pages, which a plain solve never waits for. */
export function reportLibrary(): typeof Library {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  return require('@nint/report') as typeof Library;
}
