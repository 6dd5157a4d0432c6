// Fails if an exported name, a member of an exported type, a command or a flag of a release has been lost.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lostTypes } from './lost-types.mjs';

const RELEASES = 'released';

/** One line for each command, each flag and each of a flag's choices, from the command's own help. */
function flagsOf(cli, command = []) {
  const help = execFileSync(process.execPath, [cli, ...command, '--help'], { encoding: 'utf8' });
  const entries = help.replace(/\n {3,}/g, ' ').split('\n');
  const flags = entries.flatMap((entry) => {
    const names = /^ {2}((?:-\w, )?--[\w-]+)/.exec(entry)?.[1].split(', ') ?? [];
    const choices = /\(choices: ((?:"[^"]*",? ?)+)/.exec(entry)?.[1].match(/[\w-]+/g) ?? [];
    const variables = /\(?env: (\w+)/.exec(entry)?.slice(1) ?? [];
    return names.flatMap((name) => [name, ...[...choices, ...variables].map((word) => `${name} ${word}`)]);
  });
  const listed = command.length > 0 ? [] : entries.slice(entries.indexOf('Commands:') + 1);
  const commands = listed.slice(0, listed.indexOf('')).map((entry) => entry.trim().split(/[ |]/)[0]);
  return [
    ...flags.map((flag) => ['nint', ...command, flag].join(' ')),
    ...commands.filter((name) => name !== 'help').flatMap((name) => flagsOf(cli, [name])),
  ];
}

if (process.argv[2] === '--record') {
  const [cli, folder] = process.argv.slice(3);
  writeFileSync(join(folder, 'flags.txt'), `${flagsOf(cli).join('\n')}\n`);
} else {
  const flags = new Set(flagsOf('dist/cli.js'));
  const folders = readdirSync(RELEASES).flatMap((name) => (/^v\d+$/.test(name) ? [join(RELEASES, name)] : []));
  const losses = folders.flatMap((folder) => [
    ...readFileSync(join(folder, 'flags.txt'), 'utf8')
      .split('\n')
      .flatMap((flag) => (flag === '' || flags.has(flag) ? [] : [`${flag} is gone`])),
    ...lostTypes(join(folder, 'index.d.ts'), 'dist/index.d.ts'),
  ]);
  for (const loss of losses) console.error(`released API: ${loss}`);
  process.exitCode = losses.length > 0 ? 1 : 0;
}
