import type { Figures } from '@nint/jobs';
import { readable } from '@nint/report/views';
import type { JSX } from 'preact';

const BOX = { width: 460, height: 96, left: 56, right: 52, top: 8, bottom: 18 };
/** The first solutions are often far worse than the rest, and would flatten them. */
const SKIPPED_SHARE = 0.1;

/** The best solution as a solid line and the proved bound as a dashed one, over the job's time. */
export function ProgressChart({ moves, now }: { moves: readonly Figures[]; now: Figures }): JSX.Element | null {
  const points = [...moves, now];
  const end = Math.max(now.seconds, moves.at(-1)?.seconds ?? 0, 1e-3);
  const firstShown = Math.max(
    0,
    points.findLastIndex(({ seconds }) => seconds <= SKIPPED_SHARE * end),
  );
  const values = points.slice(firstShown).flatMap(({ objective, bound }) => [objective ?? [], bound ?? []].flat());
  if (values.length === 0) return null;
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const [floor, right] = [BOX.height - BOX.bottom, BOX.width - BOX.right];
  const x = (seconds: number): number => BOX.left + (seconds / end) * (right - BOX.left);
  const y = (value: number): number =>
    Math.max(0, Math.min(floor + 4, floor - (high > low ? (value - low) / (high - low) : 0.5) * (floor - BOX.top)));
  const pathOf = (name: 'objective' | 'bound'): string =>
    points
      .flatMap(({ seconds, [name]: value }) => (value === null ? [] : [[x(seconds), y(value)]]))
      .map(([across, down], k) => (k === 0 ? `M${across} ${down}` : `H${across}V${down}`))
      .join('');
  const isBestAbove = (now.objective ?? 0) >= (now.bound ?? -Infinity);
  return (
    <svg
      class="chart"
      viewBox={`0 0 ${BOX.width} ${BOX.height}`}
      role="img"
      aria-label="The best solution and the proved bound over time"
    >
      <path class="axis" d={`M${BOX.left} 0V${floor + 4}H${right}`} />
      {[...new Set([low, high])].map((value) => (
        <text x={BOX.left - 5} y={y(value) + 4} text-anchor="end">
          {readable(value)}
        </text>
      ))}
      <text x={BOX.left} y={BOX.height - 1}>
        0 s
      </text>
      <text x={right} y={BOX.height - 1} text-anchor="end">
        {readable(end)} s
      </text>
      <path class="bound" d={pathOf('bound')} />
      <path class="best" d={pathOf('objective')} />
      {now.objective !== null && (
        <text x={right + 5} y={y(now.objective) + (isBestAbove ? 1 : 10)}>
          best
        </text>
      )}
      {now.bound !== null && (
        <text x={right + 5} y={y(now.bound) + (isBestAbove ? 11 : 1)}>
          bound
        </text>
      )}
    </svg>
  );
}
