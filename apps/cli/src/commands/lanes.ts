import { KIND_NAMES, type KindName, type LaneEntry, listLanes, signatureOf } from '@nint/problems/kinds';
import { type Command, Option } from 'commander';

/** Laid out as the help is, so that long descriptions wrap to the terminal. */
function listing(command: Command, lanes: readonly LaneEntry[]): string {
  const help = command.createHelp();
  help.prepareContext({ helpWidth: process.stdout.columns ?? 120 });
  const width = Math.max(...lanes.map(({ method }) => method.length));
  const line = ({ method, role, description }: LaneEntry): string =>
    help.formatItem(`${method.padEnd(width)}  ${role}`, width + '  heuristic'.length, description, help);
  return [...new Set(lanes.map(({ kind }) => kind))]
    .map((kind) =>
      [`For ${signatureOf(kind).noun}:`, ...lanes.filter((lane) => lane.kind === kind).map(line)].join('\n'),
    )
    .join('\n\n');
}

export function addLanesCommand(program: Command): void {
  program
    .command('lanes')
    .description('list the search and proof methods that --lanes and --without-lanes can name')
    .addOption(new Option('--kind <name>', 'only those for one kind of problem').choices(KIND_NAMES))
    .option('--json', 'print them as JSON, with their parameters')
    .action(({ kind, json }: { kind?: KindName; json?: boolean }, command: Command) => {
      const lanes = listLanes().filter((lane) => kind === undefined || lane.kind === kind);
      console.log(json ? JSON.stringify(lanes, null, 2) : listing(command, lanes));
    });
}
