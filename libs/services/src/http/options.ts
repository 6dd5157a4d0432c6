// The options of a solve and the terms of a job, as a query or as JSON. The library's own checks follow these.
import { enumOf, optionsToWire, type PlainOptions, wire } from '@nint/api';
import { PRIORITIES } from '@nint/jobs';
import { InputError } from '@nint/model';
import { LP_CHOICES, PENALTY_FORMS, SCHEDULE_NAMES, type Settings, settingsOf, STRATEGIES } from '@nint/runtime';
import { z } from 'zod';

const SETTINGS = {
  timeLimit: z.number().describe('Seconds. By default 30, or none where there is a work limit.'),
  workLimit: z.number().describe('Counted work for each thread, so that a seed always gives the same answer.'),
  seed: z.int(),
  threads: z.int().describe('The most solver threads that work on the job at once.'),
  strategy: z.enum(STRATEGIES).describe('What moves into the objective.'),
  schedule: z.enum(SCHEDULE_NAMES).describe('How the weights of the penalties rise.'),
  penalty: z.enum(PENALTY_FORMS).describe("How a row's violation is charged."),
  penaltyOnly: z.boolean().describe('Turns off all branching.'),
  lp: z.enum(LP_CHOICES).describe('The engine for linear programs.'),
  presolve: z.boolean(),
  gap: z.number().describe('Stops once the relative gap is proved to be at most this.'),
  absoluteGap: z.number().describe('Stops once the objective is proved to be this near the best.'),
  duals: z.boolean().describe('Adds duals, activities and reduced costs, and for an LP their ranges.'),
  solutions: z.int().describe('Gives up to this many solutions that differ in their integers.'),
  lanes: z.array(z.string()).describe('Runs only these methods.'),
  withoutLanes: z.array(z.string()).describe('Runs all but these methods.'),
} satisfies Record<keyof Settings, z.ZodType>;

const priority = z.enum(PRIORITIES);

export const LABEL_PARAMETER = z.array(z.string()).describe('NAME=VALUE. It may be repeated.');

export const TERMS_QUERY = z.object({ ...SETTINGS, priority, label: LABEL_PARAMETER }).partial();

export const OPTIONS = z
  .strictObject({
    ...SETTINGS,
    start: z.record(z.string(), z.number()).describe('The values of an earlier solution, whole or in part.'),
    startSchedule: z.looseObject({}).describe('The `schedule` of an earlier result.'),
  })
  .partial()
  .meta({ id: 'Options' });

export const TERMS = z.strictObject({ options: OPTIONS, priority, labels: z.record(z.string(), z.string()) }).partial();

export type Terms = z.infer<typeof TERMS>;

export function labelsOf(pairs: readonly string[] = []): Record<string, string> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const cut = pair.indexOf('=');
      if (cut < 1) throw new InputError('the parameter label must be NAME=VALUE');
      return [pair.slice(0, cut), pair.slice(cut + 1)];
    }),
  );
}

/** The query goes before the body. */
export function termsOf({ priority, label, ...options }: z.infer<typeof TERMS_QUERY>, body: Terms = {}): Terms {
  return {
    options: { ...body.options, ...options },
    priority: priority ?? body.priority,
    labels: { ...body.labels, ...labelsOf(label) },
  };
}

export function termsToWire(terms: Terms, idempotencyKey: string): Omit<wire.SubmitJobRequest, 'problem'> {
  const options: PlainOptions = terms.options ?? {};
  settingsOf(options);
  const request = {
    idempotencyKey,
    priority: enumOf(wire.Priority, terms.priority),
    labels: new Map(Object.entries(terms.labels ?? {})),
  };
  try {
    return { options: wire.SolveOptions.decode(wire.SolveOptions.encode(optionsToWire(options)).finish()), ...request };
  } catch {
    throw new InputError('options.startSchedule must be the schedule of a result');
  }
}
