import { setFlagsFromString } from 'node:v8';
import { entryCount, isLinear, type Problem } from '@nint/model';

/**
 * The lanes of a linear model make about a thousand functions hot on each thread, and by default V8 spends a third of
 * two cores on optimising them during the first ten seconds. With less inlining and no loop peeling, the same work
 * is done in about a quarter less time. The flags hold for the whole process.
 */
const V8_FLAGS = ['--no-turbo-loop-peeling', '--max-inlined-bytecode-size-cumulative=200'];
/** A smaller model is mostly solved before anything is hot. */
const MIN_ENTRIES = 2000;

export function favourQuickCompilation(problem: Problem): void {
  if (isLinear(problem) && entryCount(problem) >= MIN_ENTRIES) V8_FLAGS.forEach((flag) => setFlagsFromString(flag));
}
