import { type Amendment, readReplan } from '@nint/problems/kinds';
import type { Settings } from '@nint/runtime';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type AccessFlags, splitRemote, withAccess } from '../access-flags';
import { FLAGS, type OutputFlags, splitFlags } from '../flags';
import { jsonSource, solveRemotely } from '../remote';
import { report, type Run, runHere } from '../run-and-report';
import { serverFlag } from '../server-flags';
import { stopSignal } from '../stop-signal';
import { warn } from '../text';

interface ReplanFlags extends Partial<Settings>, OutputFlags, AccessFlags {
  readonly sick?: Amendment[];
  readonly down?: Amendment[];
  readonly rush?: Amendment[];
  readonly pinTask?: Amendment[];
  readonly pin?: Amendment[];
  readonly frozenBefore?: Amendment[];
  readonly changeWeight?: Amendment[];
}

const EXAMPLE = 'nint replan examples/ward published.csv --sick ada:2027-03-24..2027-03-25 --frozen-before 2027-03-24';

/** A flag that may be repeated. The named groups of its pattern are the cells of a row. */
function amendmentFlag(
  flag: string,
  form: string,
  pattern: RegExp,
  description: string,
  given: Amendment['cells'] = {},
): Option {
  return new Option(`${flag} <${form}>`, description).argParser((text, earlier: Amendment[] = []) => {
    const cells = pattern.exec(text)?.groups;
    if (!cells) throw new InvalidArgumentError(`It must be ${form}.`);
    return [...earlier, { cells: { ...cells, ...given }, origin: `${flag} ${text}` }];
  });
}

export function addReplanCommand(program: Command): void {
  const command = program
    .command('replan')
    .description('mend a published roster or shop schedule with few changes, and list them')
    .argument('<problem>', 'a folder of CSV files, a workbook, JSON, or a public format')
    .argument('<published>', 'the schedule as it stands: JSON with "schedule", CSV or a workbook')
    .addOption(
      amendmentFlag(
        '--sick',
        'who:day[..day]',
        /^(?<employee>.+):(?<from>[^:]+?)(\.\.(?<to>[^:]+))?$/,
        'someone is away',
        { reason: 'sick' },
      ),
    )
    .addOption(
      amendmentFlag(
        '--pin',
        'who:day:shift',
        /^(?<employee>.+):(?<day>[^:]+):(?<shift>[^:]+)$/,
        'set a shift, or "off"',
      ),
    )
    .addOption(
      amendmentFlag(
        '--down',
        'resource@from[..to]',
        /^(?<resource>.+)@(?<from>.+?)(\.\.(?<to>.+))?$/,
        'a machine or a worker of a shop is out of action',
        { reason: 'down' },
      ),
    )
    .addOption(
      amendmentFlag(
        '--rush',
        'job=like@due[*priority]',
        /^(?<id>[^=]+)=(?<like>.+)@(?<due>[^*]+)(\*(?<priority>.+))?$/,
        'a new job with the tasks of another',
      ),
    )
    .addOption(
      amendmentFlag(
        '--pin-task',
        'task[@start][=resources]',
        /^(?<task>[^@=]+)(@(?<start>[^=]+))?(=(?<resources>.+))?$/,
        "fix a shop's task; alone, where it is published",
      ),
    )
    .addOption(
      amendmentFlag('--frozen-before', 'when', /^(?<frozenBefore>.+)$/, 'nothing moves before this day or moment'),
    )
    .addOption(
      amendmentFlag('--change-weight', 'cost', /^(?<changeWeight>.+)$/, 'the cost of each changed assignment or task'),
    );
  for (const flag of Object.values(FLAGS)) if (flag !== FLAGS.start) command.addOption(flag());
  withAccess(command, serverFlag('replan on the services there, and not in this process'))
    .addHelpText('after', `\nExample:\n  ${EXAMPLE}`)
    .action(async (file: string, published: string, flags: ReplanFlags) => {
      const [remote, others] = splitRemote(flags);
      const [
        outputs,
        { sick = [], pin = [], down = [], rush = [], pinTask = [], frozenBefore = [], changeWeight = [], ...options },
      ] = splitFlags(others);
      const { instance, json } = await readReplan(file, published, {
        leave: sick,
        closures: down,
        jobs: rush,
        pinned: [...pin, ...pinTask],
        settings: [...frozenBefore, ...changeWeight],
      });
      if (!remote) return report(runHere({ source: { instance }, options }), file, outputs);
      instance.warnings.forEach(warn);
      const run: Run = (onProgress) =>
        solveRemotely(remote, jsonSource(instance.kind, json), { ...options, signal: stopSignal(), onProgress });
      return report(run, file, outputs);
    });
}
