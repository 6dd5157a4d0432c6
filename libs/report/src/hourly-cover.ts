// Cover against need, for each hour on the clock.
import type { CoverOverview } from '@nint/problems/kinds';
import { grouped } from './figures';

export const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

export function clockHour(hour: number): string {
  return `${String(hour).padStart(2, '0')}:00`;
}

/** In hours from the midnight before `from`, so the end may pass 24. */
export function hoursOf(from: string, to: string): [start: number, end: number] {
  const [start, end] = [from, to].map((time) => Number(time.slice(0, 2)) + Number(time.slice(3)) / 60);
  return [start, end > start ? end : end + HOURS.length];
}

function surplusOf({ present, wanted, least = 0 }: CoverOverview): number {
  return present - (wanted ?? least);
}

/** The demands by time of day: by site and skill, then by hour, then by day. Each hour shows its worst part. */
export function hourlyCover(cover: readonly CoverOverview[]): Map<string, Map<number, CoverOverview>[]> {
  const timed = grouped(
    cover.filter(({ from }) => from !== undefined),
    ({ site, skill }) => [site, skill].filter(Boolean).join(', '),
  );
  return new Map(
    [...timed].map(([place, pieces]) => {
      const hours = HOURS.map(() => new Map<number, CoverOverview>());
      for (const piece of pieces) {
        const [start, end] = hoursOf(piece.from as string, piece.to as string);
        for (let hour = Math.floor(start); hour < end; hour++) {
          const byDay = hours[hour % HOURS.length];
          const held = byDay.get(piece.day);
          if (!held || surplusOf(piece) < surplusOf(held)) byDay.set(piece.day, piece);
        }
      }
      return [place, hours];
    }),
  );
}
