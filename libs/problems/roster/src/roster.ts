import type { Rule } from './rules';
import type { Workplace } from './workplace';

export * from './workplace';

/** A rostering problem, checked and resolved. It is plain data, so it passes between threads and services. */
export interface Roster extends Workplace {
  readonly rules: readonly Rule[];
}
