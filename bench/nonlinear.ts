// Solves nonlinear models whose optima are known by other means, under auto and under each strategy with no branching.
// Run: npm run bench nonlinear [small|large] [SECONDS] [THREADS]
import { modelFromJson } from '@nint/formats';
import { inUserSense } from '@nint/model';
import { runEmbedded, STRATEGIES } from '@nint/runtime';
import { type KnownModel, LARGE_MODELS, SMALL_MODELS } from '@nint/testing';

/** An answer this near, relative, is the optimum. */
const REACHED = 1e-6;

const [size = 'small', seconds = '3', threads = '1'] = process.argv.slice(2);

/** The time to the optimum, or how far off the answer is. Only `auto` goes on after the optimum, to prove it. */
async function outcome({ model, optimum }: KnownModel, strategy: (typeof STRATEGIES)[number]): Promise<string> {
  const excess = (objective: number | null): number =>
    objective === null ? Infinity : inUserSense(model.objective.sense, objective - optimum) / (Math.abs(optimum) || 1);
  const stop = new AbortController();
  const isForced = strategy !== 'auto';
  const { status, objective, incumbents } = await runEmbedded({
    source: { model: modelFromJson(model) },
    options: {
      ...{ strategy, penaltyOnly: isForced, timeLimit: Number(seconds), threads: Number(threads), signal: stop.signal },
      onProgress: (progress) => (isForced || size === 'large') && excess(progress.objective) <= REACHED && stop.abort(),
    },
  });
  const first = incumbents.find((incumbent) => excess(incumbent.objective) <= REACHED);
  if (!first) return `${(100 * excess(objective)).toPrecision(2)}% off`;
  return `${first.seconds.toFixed(2)} s${status === 'optimal' && !isForced ? ', proved' : ''}`;
}

async function main(): Promise<void> {
  const rows: Record<string, Record<string, string | number>> = {};
  for (const [name, make] of Object.entries(size === 'large' ? LARGE_MODELS : SMALL_MODELS)) {
    const known = make();
    rows[name] = { variables: known.model.variables.length };
    for (const strategy of STRATEGIES) rows[name][strategy] = await outcome(known, strategy);
  }
  console.table(rows);
}

void main();
