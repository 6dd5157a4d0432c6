import type { LineSpace } from './line-space';
import { LineWindow } from './line-window';
import { PathSearch, type PathTools } from './path-search';

/** At this effort the beam holds some 50,000 labels. */
const GREATEST_EFFORT = 6;
/** Searches at one effort, between which the multipliers of the side resources settle. */
const TRIES = 4;

/** Any legal line, cheap under the prices; `impossible` where the search has proved that there is none. */
export function firstLine(
  space: LineSpace,
  prices: Float64Array,
  tools: PathTools,
  greatestEffort = GREATEST_EFFORT,
): Int16Array | 'impossible' | 'unknown' {
  const window = new LineWindow(space, { from: 0, to: space.steps.length }, null);
  for (let effort = 0; effort <= greatestEffort; effort++) {
    const search = new PathSearch(window, tools, effort);
    for (let tries = 0; tries < TRIES; tries++) {
      const { stretch, bound } = search.cheapest(prices, Infinity);
      if (stretch) return stretch;
      if (bound === Infinity) return 'impossible';
    }
  }
  return 'unknown';
}
