import {
  DEFAULT_TIME_LIMIT,
  expectedOf,
  LP_CHOICES,
  PENALTY_FORMS,
  SCHEDULE_NAMES,
  type Settings,
  STRATEGIES,
} from '@nint/runtime';
import { InvalidArgumentError, Option } from 'commander';

function numberFlag(flags: string, description: string, setting: keyof Settings): Option {
  return new Option(flags, description).argParser((text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    const expected = expectedOf(setting, value);
    if (expected) throw new InvalidArgumentError(`It must be ${expected}.`);
    return value;
  });
}

function listFlag(flags: string, description: string): Option {
  return new Option(flags, description).argParser((text) => text.split(',').map((name) => name.trim()));
}

/** Each makes a flag that is named after its option in the library. */
export const FLAGS = {
  timeLimit: () =>
    numberFlag(
      '--time-limit <seconds>',
      `stop this long after the start (default: ${DEFAULT_TIME_LIMIT})`,
      'timeLimit',
    ),
  workLimit: () =>
    numberFlag('--work-limit <units>', 'stop after this much counted work, so that a run repeats exactly', 'workLimit'),
  gap: () =>
    numberFlag('--gap <ratio>', 'stop once the relative gap is proved to be at most this, such as 0.01', 'gap'),
  absoluteGap: () =>
    numberFlag('--absolute-gap <amount>', 'stop once the objective is proved to be this near the best', 'absoluteGap'),
  duals: () => new Option('--duals', 'also give duals, activities and reduced costs, and for an LP their ranges'),
  solutions: () =>
    numberFlag('--solutions <n>', 'give up to this many solutions that differ in their integers', 'solutions'),
  seed: () => numberFlag('--seed <n>', 'the seed of the random choices (default: 1)', 'seed'),
  threads: () => numberFlag('--threads <n>', 'worker threads (default: all cores)', 'threads'),
  strategy: () => new Option('--strategy <name>', 'what moves into the objective').choices(STRATEGIES).default('auto'),
  schedule: () => new Option('--schedule <name>', 'how the weights rise').choices(SCHEDULE_NAMES).default('adaptive'),
  penalty: () =>
    new Option('--penalty <form>', "how a row's violation is charged").choices(PENALTY_FORMS).default('auto'),
  penaltyOnly: () => new Option('--penalty-only', 'run only the penalty lanes, and the bounds that need no branching'),
  lanes: () => listFlag('--lanes <methods>', 'run only these lanes, with commas between; `nint lanes` lists them'),
  withoutLanes: () => listFlag('--without-lanes <methods>', 'run all but these lanes'),
  lp: () => new Option('--lp <engine>', 'the LP engine').choices(LP_CHOICES).default('auto'),
  presolve: () => new Option('--no-presolve', 'solve the model as it is written'),
  start: () => new Option('--start <solution>', 'begin from an earlier solution, whole or in part'),
  json: () => new Option('--json', 'print the result as JSON'),
  output: () =>
    new Option(
      '--output <file>',
      'also save the result: as CSV (.csv), in MIPLIB’s form (.sol), as iCalendar (.ics), or else JSON',
    ),
  layout: () =>
    new Option('--layout <name>', "a roster's CSV: a grid (the default), or a row for each assignment").choices([
      'grid',
      'rows',
    ]),
  report: () => new Option('--report <file>', 'also write a report, as one HTML page'),
} as const satisfies Record<string, () => Option>;

/** The flags that say where a result goes. */
export interface OutputFlags {
  readonly json?: boolean;
  readonly output?: string;
  readonly layout?: 'grid' | 'rows';
  readonly report?: string;
}

export const OUTPUT_FLAGS = [FLAGS.json, FLAGS.output, FLAGS.layout, FLAGS.report];

/** Those, and the others. */
export function splitFlags<Flags extends OutputFlags>(flags: Flags): [OutputFlags, Omit<Flags, keyof OutputFlags>] {
  const { json, output, layout, report, ...others } = flags;
  return [{ json, output, layout, report }, others];
}

export const PROBLEM_FILE =
  'an MPS, LP, QPLIB or JSON model, an edge list, a roster (its file or its folder), or pglib-uc JSON; - is standard input';
