import type { Problem } from '@nint/model';
import type { SearchTask } from '@nint/problems/common';
import type { Plan } from './plan';

/** Some lanes of a plain model's plan, on one thread. */
export type RunTask = SearchTask<Problem, Plan>;
