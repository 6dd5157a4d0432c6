import type { Progress } from '@nint/runtime';
import { figure, percent } from './text';

const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

export interface ProgressDisplay {
  readonly show: (progress: Progress) => void;
  close(): void;
}

function figuresOf(seconds: number, progress: Progress | null): string {
  const { objective = null, bound = null, gap = null } = progress ?? {};
  const shown = (value: number | null): string => (value === null ? '-' : figure(value));
  return `${seconds.toFixed(2).padStart(6)} s  best ${shown(objective)}  bound ${shown(bound)}${gap === null ? '' : `  gap ${percent(gap)}`}`;
}

function stageOf(progress: Progress | null): string {
  if (!progress) return 'reading';
  if (!progress.stage) return progress.event === 'read' ? 'presolving' : 'searching';
  const { lane, y, z } = progress.stage;
  return `${lane} y=${y.toPrecision(2)} z=${z.toPrecision(2)}`;
}

function liveLine(stream: NodeJS.WriteStream): ProgressDisplay {
  let latest: Progress | null = null;
  const timer = setInterval(() => {
    const line = `${figuresOf(performance.now() / 1000, latest)}  ${stageOf(latest)}`;
    // A line that wraps could not be drawn over.
    stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
  }, REDRAW_MILLISECONDS);
  return {
    show: (progress) => (latest = progress),
    close() {
      clearInterval(timer);
      stream.write(CLEAR_LINE);
    },
  };
}

function linePerImprovement(stream: NodeJS.WriteStream): ProgressDisplay {
  return {
    show(progress) {
      if (progress.event === 'incumbent')
        stream.write(`${figuresOf(progress.seconds, progress)}  by ${progress.source}\n`);
    },
    close: () => undefined,
  };
}

/** One live line on a terminal; in a pipe, a line for each improvement. */
export function progressDisplay(stream: NodeJS.WriteStream): ProgressDisplay {
  return stream.isTTY && process.env.TERM !== 'dumb' ? liveLine(stream) : linePerImprovement(stream);
}
