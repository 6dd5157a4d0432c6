import { budget } from './budget';
import { capacity } from './capacity';
import { change } from './change';
import { deadline } from './deadline';
import { flowTime } from './flow-time';
import { frozen } from './frozen';
import { horizon } from './horizon';
import { lateJobs } from './late-jobs';
import { makespan } from './makespan';
import { maxLag } from './max-lag';
import { modeCost } from './mode-cost';
import { pinned } from './pinned';
import { precedence } from './precedence';
import { release } from './release';
import type { Rule } from './rule';
import { setup } from './setup';
import { tardiness } from './tardiness';
import { workingTime } from './working-time';

/** Conditions are lifted in this order, so a rule that removes precedences stands after those that change them. */
export const RULES: readonly Rule[] = [
  pinned,
  frozen,
  release,
  deadline,
  horizon,
  maxLag,
  precedence,
  setup,
  workingTime,
  capacity,
  budget,
  makespan,
  tardiness,
  lateJobs,
  flowTime,
  modeCost,
  change,
];
