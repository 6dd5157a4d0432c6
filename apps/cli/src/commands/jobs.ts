import { type Job, JOB_STATES, type JobState } from '@nint/jobs';
import type { Settings } from '@nint/runtime';
import { type Command, Option } from 'commander';
import { type Remote, splitRemote, withAccess } from '../access-flags';
import { FLAGS, OUTPUT_FLAGS, type OutputFlags, PROBLEM_FILE } from '../flags';
import { sendable, withClient } from '../remote';
import { report } from '../run-and-report';
import { type JobFlags, jobFlags, labelFlag, requiredServerFlag, wholeNumberIn } from '../server-flags';
import { readStart } from '../start';
import { figure, printable } from '../text';

const DEFAULT_JOBS_SHOWN = 50;

interface ServerFlags extends Remote {
  readonly json?: boolean;
}

const jsonFlag = (what: string): Option => new Option('--json', `print ${what} as JSON`);

function tableOf(jobs: readonly Job[]): string {
  const rows = jobs.map(({ id, state, queuePosition, createdAt, figures, summary, labels }) =>
    [
      id,
      queuePosition ? `${state} (place ${queuePosition})` : state,
      `${createdAt.toISOString().slice(0, 19)}Z`,
      figures.seconds.toFixed(1),
      figures.objective === null ? '-' : figure(figures.objective),
      summary.name,
      Object.entries(labels)
        .map((label) => label.join('='))
        .join(' '),
    ].map((cell) => printable(cell).replaceAll('\n', '\\n')),
  );
  const table = [['ID', 'STATE', 'SUBMITTED', 'SECONDS', 'OBJECTIVE', 'MODEL', 'LABELS'], ...rows];
  const widths = table[0].map((_, column) => table.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  return table
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

function remoteCommand(program: Command, name: string, description: string): Command {
  return withAccess(program.command(name).description(description), requiredServerFlag());
}

function addSubmitCommand(program: Command): void {
  const command = remoteCommand(program, 'submit', "queue a model on a server, and print the job's id");
  command.argument('<file>', PROBLEM_FILE);
  const solveFlags = Object.values(FLAGS).filter((flag) => !OUTPUT_FLAGS.includes(flag));
  for (const flag of [...solveFlags.map((make) => make()), ...jobFlags(), jsonFlag('the job')]) command.addOption(flag);
  type Flags = ServerFlags & JobFlags & Partial<Settings> & { start?: string };
  command.action(async (file: string, flags: Flags) => {
    const [, { json, label, start, ...rest }] = splitRemote(flags);
    const options = { ...rest, labels: label, ...(await readStart(file, start)) };
    const job = await withClient(flags, async (client) => client.submit(await sendable(file), options));
    console.log(json ? JSON.stringify(job) : job.id);
  });
}

function jobCommand(program: Command, name: string, description: string): Command {
  return remoteCommand(program, name, description).argument('<id>', 'as submit printed it');
}

function addResubmitCommand(program: Command): void {
  const command = jobCommand(program, 'resubmit', "queue a job's problem again, starting from its best solution");
  const solveFlags = Object.values(FLAGS).filter((flag) => !OUTPUT_FLAGS.includes(flag) && flag !== FLAGS.start);
  for (const flag of [...solveFlags.map((make) => make()), ...jobFlags(), jsonFlag('the job')]) command.addOption(flag);
  command.option('--from-scratch', "leave the job's solution unused");
  command.action(async (id: string, flags: ServerFlags & JobFlags & Partial<Settings>) => {
    const [, { json, label, ...rest }] = splitRemote(flags);
    const given = Object.entries(rest).filter(([name]) => command.getOptionValueSource(name) !== 'default');
    const job = await withClient(flags, (client) =>
      client.resubmit(id, { ...Object.fromEntries(given), labels: label }),
    );
    console.log(json ? JSON.stringify(job) : job.id);
  });
}

function addListCommand(program: Command): void {
  remoteCommand(program, 'jobs', "list a server's jobs, newest first")
    .addOption(new Option('--state <names...>', 'only jobs in these states').choices(JOB_STATES))
    .addOption(labelFlag('only jobs with this label'))
    .addOption(
      new Option('--limit <n>', 'the most jobs to show').argParser(wholeNumberIn(1, 1e6)).default(DEFAULT_JOBS_SHOWN),
    )
    .addOption(jsonFlag('the jobs'))
    .action(
      async ({
        json,
        state,
        label,
        limit,
        ...remote
      }: ServerFlags & JobFlags & { state?: JobState[]; limit: number }) => {
        const jobs: Job[] = [];
        await withClient(remote, async (client) => {
          for await (const job of client.list({ states: state, labels: label })) {
            if (jobs.length === limit)
              return console.error(`There are more than ${limit} such jobs; --limit shows more.`);
            jobs.push(job);
          }
        });
        console.log(json ? JSON.stringify(jobs) : jobs.length === 0 ? 'There are no such jobs.' : tableOf(jobs));
      },
    );
}

export function addJobCommands(program: Command): void {
  addSubmitCommand(program);
  addResubmitCommand(program);
  jobCommand(program, 'result', 'wait for a job to end, and print its result; Ctrl-C leaves the job running')
    .addOption(FLAGS.json())
    .addOption(FLAGS.output())
    .addOption(FLAGS.layout())
    .addOption(FLAGS.report())
    .action((id: string, flags: ServerFlags & OutputFlags) =>
      report((onProgress) => withClient(flags, (client) => client.result(id, { onProgress })), null, flags),
    );
  jobCommand(program, 'cancel', 'end a job, and keep its best solution')
    .addOption(jsonFlag('the job'))
    .action(async (id: string, { json, ...remote }: ServerFlags) => {
      const job = await withClient(remote, (client) => client.cancel(id));
      console.log(json ? JSON.stringify(job) : tableOf([job]));
    });
  jobCommand(program, 'delete', 'remove a job that has ended, with its input and its result').action(
    async (id: string, remote: Remote) => {
      await withClient(remote, (client) => client.delete(id));
      console.log(`The job ${id} is deleted.`);
    },
  );
  addListCommand(program);
}
