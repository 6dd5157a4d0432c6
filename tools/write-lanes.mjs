// Writes the tables of docs/lanes.md from the built command's list of lanes. With --check, it fails if they are stale.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

const PAGE = 'docs/lanes.md';
const MARK = '<!-- `npm run docs:lanes` writes the rest of this page. -->';

const lanes = JSON.parse(execFileSync(process.execPath, ['dist/cli.js', 'lanes', '--json'], { encoding: 'utf8' }));

function section(kind) {
  const rows = lanes
    .filter((lane) => lane.kind === kind)
    .map(({ method, role, description }) => `| \`${method}\` | ${role} | ${description.replaceAll('|', '\\|')} |`);
  return [`## ${kind[0].toUpperCase()}${kind.slice(1)} lanes`, '', '| Lane | Role | Method |', '|-|-|-|', ...rows].join(
    '\n',
  );
}

const before = readFileSync(PAGE, 'utf8');
const sections = [...new Set(lanes.map(({ kind }) => kind))].map(section);
const text = [before.split(MARK)[0] + MARK, ...sections].join('\n\n');
const after = await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE });

if (!process.argv.includes('--check')) writeFileSync(PAGE, after);
else if (after !== before) {
  console.error(`${PAGE} does not match the list of lanes; \`npm run docs:lanes\` writes it again.`);
  process.exitCode = 1;
}
