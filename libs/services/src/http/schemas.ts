// The shapes of the answers. Objects are open, since a later release may add fields.
import { JOB_STATES, PRIORITIES } from '@nint/jobs';
import { KIND_NAMES } from '@nint/problems/kinds';
import { z } from 'zod';

const figure = z.number().nullable();
const objects = z.array(z.looseObject({}));

const FIGURES = z.looseObject({
  seconds: z.number().describe('The time that has counted against the limit.'),
  objective: figure,
  bound: figure,
  gap: figure,
});

export const JOB = z
  .looseObject({
    id: z.string(),
    state: z.enum(JOB_STATES),
    failure: z.string().nullable(),
    figures: FIGURES,
    summary: z.looseObject({
      name: z.string(),
      kind: z.enum(KIND_NAMES),
      sense: z.enum(['min', 'max']),
      variables: z.int(),
      integers: z.int(),
      constraints: z.int(),
    }),
    priority: z.enum(PRIORITIES),
    labels: z.record(z.string(), z.string()),
    createdAt: z.iso.datetime(),
    finishedAt: z.iso.datetime().nullable(),
    sequence: z.int().describe('The number of its latest event.'),
    queuePosition: z.int().optional().describe('While it waits for its search to begin: 1 if it is next.'),
  })
  .meta({ id: 'Job' });

export const JOB_PAGE = z.object({
  jobs: z.array(JOB),
  nextPageToken: z.string().describe('Empty on the last page only.'),
});

export const SCHEDULE = z
  .looseObject({
    assignments: z.array(z.looseObject({ employee: z.string(), day: z.int(), shift: z.string() })),
    units: z.array(z.looseObject({ name: z.string(), power: z.array(z.number()) })),
    tasks: z.array(z.looseObject({ id: z.string(), mode: z.int(), start: z.number(), end: z.number() })),
  })
  .partial()
  .meta({ id: 'Schedule' });

export const RESULT = FIGURES.extend({
  formatVersion: z.int(),
  status: z.enum(['optimal', 'feasible', 'infeasible', 'unbounded', 'no_solution']),
  stoppedBy: z.string().nullable().describe('Such as proof, time_limit or cancel. Null while the job runs.'),
  proof: z.object({ kind: z.enum(['exact', 'checked', 'floating-point']) }).optional(),
  values: z.record(z.string(), z.number()).nullable(),
  duals: z.record(z.string(), z.number()).optional(),
  activities: z.record(z.string(), z.number()).optional(),
  reducedCosts: z.record(z.string(), z.number()).optional(),
  ranges: z.looseObject({}).optional(),
  solutions: objects.optional(),
  schedule: SCHEDULE.optional(),
  costs: z.looseObject({ byRule: objects }).optional(),
  strategy: z.looseObject({ name: z.string(), reason: z.string() }).nullable(),
  trace: objects,
  incumbents: z.array(z.looseObject({ seconds: z.number(), objective: z.number(), source: z.string() })),
  bounds: z.array(z.looseObject({ seconds: z.number(), bound: z.number() })),
  warnings: z.array(z.string()),
}).meta({ id: 'Result', description: 'What `nint solve --json` prints.' });

export const EVENT = z
  .looseObject({ sequence: z.int(), type: z.string(), figures: FIGURES })
  .meta({ id: 'Event', description: 'The data of one server-sent event.' });

export const NOTICE = z
  .looseObject({
    type: z.enum(['job.succeeded', 'job.failed', 'job.cancelled']),
    timestamp: z.iso.datetime(),
    data: JOB.extend({ tenant: z.string(), status: RESULT.shape.status, stoppedBy: z.string() }),
  })
  .meta({ id: 'Notice' });

const FAULT = z.looseObject({
  message: z.string(),
  file: z.string().optional(),
  row: z.int().optional().describe('The row or the line, from 1.'),
  column: z.string().optional().describe('Its letters in a spreadsheet.'),
  excerpt: z.array(z.object({ row: z.int(), cells: z.array(z.string()) })).optional(),
});

export const PROBLEM = z
  .looseObject({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: z.string().describe("gRPC's name for the error."),
    faults: z.array(FAULT).optional().describe('Each fault of a bad input, with its place.'),
  })
  .meta({ id: 'Problem' });

export const json = (schema: z.ZodType): Record<string, z.ZodType> => ({ 'application/json': schema });
