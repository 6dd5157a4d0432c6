import type { Command } from 'commander';

/** For the program, and for each command that has no examples beside its own code. */
const EXAMPLES: Partial<Record<string, readonly string[]>> = {
  nint: [
    'solve examples/depots.lp --time-limit 5 --output plan.sol',
    'check examples/depots.lp plan.sol',
    'solve examples/ward --time-limit 5 --report ward.html',
    'convert examples/depots.lp depots.mps',
    'solve - --json < depots.mps',
    'solve --help',
  ],
  check: ['check examples/depots.lp plan.sol', 'check examples/ward published.csv --json'],
  info: ['info examples/depots.lp', 'info examples/reactors.json --json'],
  lanes: ['lanes', 'lanes --kind roster --json'],
  serve: ['serve', 'serve --role solver --nats nats://127.0.0.1:4222 --threads 4'],
  submit: ['submit examples/depots.lp --time-limit 60 --label team=north'],
  result: ['result ID --output plan.json'],
  resubmit: ['resubmit ID --time-limit 300'],
  delete: ['delete ID'],
  ui: ['ui', 'ui --http 127.0.0.1:9000'],
  cancel: ['cancel ID'],
  jobs: ['jobs --state queued running --label team=north'],
};

export function addHelpExamples(program: Command): void {
  for (const command of [program, ...program.commands]) {
    const lines = EXAMPLES[command.name()]?.map((words) => `  nint ${words}`);
    if (lines) command.addHelpText('after', `\nExamples:\n${lines.join('\n')}`);
  }
}
