import { readable } from '../figures';
import { type Content, type Html, markup } from './html';

export type Point = readonly [x: number, y: number];

export interface Line {
  readonly label: string;
  /** Each value holds until the next point. */
  readonly points: readonly Point[];
}

export interface Axes {
  readonly title: string;
  readonly x: string;
  readonly y: string;
  readonly isLogarithmic?: boolean;
  /** Half as wide, to stand beside another. */
  readonly isSmall?: boolean;
}

const MARGIN = { left: 76, right: 24, top: 24, bottom: 40 };
const TICKS = 5;
/** Lines differ by their dashes, and not by colour alone. */
const STROKES = [
  { colour: '#14213d', dashes: 'none' },
  { colour: '#b4460f', dashes: '7 4' },
  { colour: '#1b7a5a', dashes: '2 3' },
];

/** Round numbers that enclose a range. */
function ticksOver(least: number, most: number, isWhole: boolean): number[] {
  const width = most - least > 1e-9 * Math.abs(most) ? most - least : Math.abs(most) / 10 || 1;
  const power = 10 ** Math.floor(Math.log10(width / TICKS));
  const step = Math.max(Number(isWhole), power * ([1, 2, 5].find((factor) => factor * power * TICKS >= width) ?? 10));
  const first = Math.floor(least / step);
  return Array.from({ length: Math.max(1, Math.ceil(most / step) - first) + 1 }, (_, k) => (first + k) * step);
}

/** A pair of axes that fits some points, and draws within them. */
export class Frame {
  private readonly width: number;
  private readonly height: number;
  private readonly xs: number[];
  private readonly ys: number[];

  constructor(
    private readonly axes: Axes,
    points: readonly Point[],
  ) {
    [this.width, this.height] = axes.isSmall ? [520, 210] : [1060, 300];
    const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => this.scaled(y))];
    const [least, most] = [
      (all: number[]) => all.reduce((a, b) => Math.min(a, b)),
      (all: number[]) => all.reduce((a, b) => Math.max(a, b)),
    ];
    const last = most(xs) || 1;
    this.xs = [...ticksOver(0, last, xs.every(Number.isInteger)).filter((tick) => tick < 0.95 * last), last];
    this.ys = ticksOver(least(ys), most(ys), axes.isLogarithmic === true);
  }

  /** The corners of a line of steps, for a `points` attribute. */
  corners(points: readonly Point[]): string[] {
    const at = (x: number, y: number): string => `${this.across(x)},${this.down(this.scaled(y))}`;
    return points.flatMap(([x, y], k) => (k === 0 ? [at(x, y)] : [at(x, points[k - 1][1]), at(x, y)]));
  }

  line({ label, points }: Line, k: number): Html {
    const { colour, dashes } = STROKES[k];
    // A value that came at the very end has no length, so each line ends in a dot.
    const [x, y] = this.corners(points.slice(-1))[0].split(',');
    return markup`<circle cx="${x}" cy="${y}" r="3" fill="${colour}"/><polyline fill="none" stroke="${colour}" stroke-width="2.2" stroke-dasharray="${dashes}" points="${this.corners(points).join(' ')}"><title>${label}</title></polyline>`;
  }

  figure(drawing: Content, keys: Content): Html {
    const { axes, width, height } = this;
    const across = this.xs.map(
      (x) => markup`<text x="${this.across(x)}" y="${height - 24}" text-anchor="middle">${readable(x)}</text>`,
    );
    const down = this.ys.map(
      (y) =>
        markup`<line class="rule" x1="${MARGIN.left}" x2="${width - MARGIN.right}" y1="${this.down(y)}" y2="${this.down(y)}"/><text x="${MARGIN.left - 6}" y="${this.down(y)}" dy="4" text-anchor="end">${readable(axes.isLogarithmic ? 10 ** y : y)}</text>`,
    );
    const labels = markup`<text x="${(width + MARGIN.left) / 2}" y="${height - 6}" text-anchor="middle">${axes.x}</text><text x="${MARGIN.left}" y="12">${axes.y}</text>`;
    return markup`<figure class="${axes.isSmall ? 'small' : 'wide'}"><figcaption>${axes.title}</figcaption><svg role="img" aria-label="${axes.title}" viewBox="0 0 ${width} ${height}">${down}${across}${labels}${drawing}</svg><ul class="key">${keys}</ul></figure>`;
  }

  private scaled(y: number): number {
    return this.axes.isLogarithmic ? Math.log10(y) : y;
  }

  private across(x: number): string {
    return (MARGIN.left + ((this.width - MARGIN.left - MARGIN.right) * x) / this.xs[this.xs.length - 1]).toFixed(1);
  }

  private down(y: number): string {
    const [low, high] = [this.ys[0], this.ys[this.ys.length - 1]];
    return (MARGIN.top + ((this.height - MARGIN.top - MARGIN.bottom) * (high - y)) / (high - low)).toFixed(1);
  }
}

export function lineKey({ label }: Line, k: number): Html {
  const { colour, dashes } = STROKES[k];
  return markup`<li><svg width="28" height="12" aria-hidden="true"><line x2="28" y1="6" y2="6" stroke="${colour}" stroke-width="2.2" stroke-dasharray="${dashes}"/></svg>${label}</li>`;
}

/** Up to three lines of steps. Points that the axes cannot hold are left out; with none left there is no chart. */
export function stepChart(axes: Axes, given: readonly Line[]): Content {
  const isShown = ([, y]: Point): boolean => Number.isFinite(y) && (!axes.isLogarithmic || y > 0);
  const lines = given.map(({ label, points }) => ({ label, points: points.filter(isShown) }));
  const points = lines.flatMap((line) => line.points);
  if (points.length === 0) return null;
  const frame = new Frame(axes, points);
  const forShown = (draw: (line: Line, k: number) => Html): Content =>
    lines.map((line, k) => line.points.length > 0 && draw(line, k));
  return frame.figure(
    forShown((line, k) => frame.line(line, k)),
    forShown(lineKey),
  );
}

/** A value for each period, held to the period's end. */
export function periodSteps(values: readonly number[]): Point[] {
  return [...values, values[values.length - 1]].map((value, t) => [t, value]);
}
