// Colours for shifts. Hues step by the golden angle, so that no two are alike and neighbours lie far apart.
import type { RosterOverview, ShiftOverview } from '@nint/problems/kinds';

const GOLDEN_ANGLE = 137.508;
/** Lightness takes these values in turn, for every eight hues. */
const FAMILIES = {
  t: { count: 64, firstHue: 48, saturation: 0.78, lightness: [0.84, 0.73, 0.91] },
  n: { count: 24, firstHue: 222, saturation: 0.42, lightness: [0.29, 0.2, 0.35] },
};

function hexOf(hue: number, saturation: number, lightness: number): string {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  const channel = (offset: number): string => {
    const k = (offset + hue / 30) % 12;
    const value = lightness - reach * Math.max(-1, Math.min(k - 3, 9 - k, 1));
    return Math.round(255 * value)
      .toString(16)
      .padStart(2, '0');
  };
  return [0, 8, 4].map(channel).join('');
}

/** Six hexadecimal digits for each class: `t0` onwards for day shifts, and `n0` onwards for nights. */
export const TINTS: ReadonlyMap<string, string> = new Map(
  Object.entries(FAMILIES).flatMap(([family, { count, firstHue, saturation, lightness }]) =>
    Array.from(
      { length: count },
      (_, k) =>
        [
          family + k,
          hexOf((firstHue + k * GOLDEN_ANGLE) % 360, saturation, lightness[(k >> 3) % lightness.length]),
        ] as const,
    ),
  ),
);

export function tintOf({ shifts }: RosterOverview, shift: ShiftOverview): string {
  const family = shift.night ? 'n' : 't';
  return family + (shifts.filter(({ night }) => night === shift.night).indexOf(shift) % FAMILIES[family].count);
}
