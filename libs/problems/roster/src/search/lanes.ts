import type { ScheduleLane } from '@nint/problems/common';
import type { Roster } from '../roster';
import { linesLane } from './lines-lane';
import { proofLane } from './proof-lane';

export const ROSTER_LANES: readonly ScheduleLane<Roster>[] = [
  {
    method: 'lines',
    description:
      "Column generation and large neighbourhood search, with each employee's schedule from a shortest path.",
    role: 'penalty',
    parameters: {},
    applies: () => true,
    open: (context) => linesLane(context.problem, context),
  },
  {
    method: 'proof',
    description: 'Looks for hard rules that conflict, and runs branch-and-cut in HiGHS on a small roster.',
    role: 'proof',
    parameters: {},
    applies: () => true,
    open: (context) => proofLane(context.problem, context),
  },
];
