import { findViolations, objectiveValue } from '@nint/model';
import { valuesOf } from '@nint/problems/model/kind';
import { runEmbedded, type RunRequest } from '../embedded-run';
import type { Result } from '../result';
import type { Decoder } from './read-export';

/** A sum of steps on a grid is cut to this many digits, so that three steps of 0.1 make 0.3. */
const DIGITS = 15;

function decoded({ decoding }: Decoder, sample: Float64Array): Float64Array {
  return Float64Array.from(decoding, ({ constant, terms }) => {
    const value = terms.reduce((sum, [j, factor]) => sum + factor * sample[j], constant);
    return Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS));
  });
}

/**
 * Decodes each sample, repairs it, and solves for its continuous variables; the result is the best that is verified.
 * Those that break least, and among them the best, go first, in case the time runs out.
 */
export async function roundSamples(
  decoder: Decoder,
  samples: readonly Float64Array[],
  request: Pick<RunRequest, 'options' | 'startedAt'>,
): Promise<Result> {
  const { model } = decoder;
  const distinct = new Map(samples.map((sample) => decoded(decoder, sample)).map((x) => [x.join(), x]));
  const points = Array.from(distinct.values(), (x) => ({
    x,
    broken: findViolations(model.problem, x).length,
    objective: objectiveValue(model.problem, x),
  })).sort((a, b) => a.broken - b.broken || a.objective - b.objective);
  const [first, ...others] = points.map(({ x }) => x);
  const result = await runEmbedded({
    ...request,
    source: { model },
    point: valuesOf(model.variableNames, first),
    samples: others,
  });
  if (decoder.isContinuous || points[0].broken === 0 || !result.values) return result;
  return {
    ...result,
    warnings: [...result.warnings, 'No sample was feasible as it stood, so the solution is a repaired one.'],
  };
}
