import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { ROOT } from './cache';
import { freePort } from './ports';
import { run } from './run.fixture';
import { CLI, Server } from './stack';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);
const SAMPLES = PAGES.flatMap((page) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^ *```(\w*)\n(.*?)^ *```/gms)].map(([, language, text]) => ({
    page,
    language,
    text,
  })),
);

/** Other tools, and a server with its own keys or broker. */
const NEEDS_MORE = /^ *(npm|pip|docker|kubectl) |--tls-|--nats /m;
const WRITTEN_ADDRESS = '127.0.0.1:50051';
const WRITTEN_HTTP_ADDRESS = '127.0.0.1:8080';
/** The last flags count, so every search does the same small work, whatever its sample says and however busy the machine. */
const SHIM = `#!/bin/sh
case $1 in solve | submit | replan) set -- "$@" --work-limit 0.1 --time-limit 60 ;; serve) exit ;; esac
exec "${process.execPath}" "${CLI}" "$@"
`;

const written = (...languages: string[]) => SAMPLES.filter(({ language }) => languages.includes(language));
let folder: string;
let server: Server;
let http: string;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'nint-manual-'));
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules', 'nint'));
  writeFileSync(join(folder, 'nint'), SHIM, { mode: 0o755 });
  http = `127.0.0.1:${await freePort()}`;
  server = await Server.create(['--http', http]);
  await server.start();
});

afterAll(async () => {
  await server.stop();
  rmSync(folder, { recursive: true });
});

async function expectToRun(file: string, text: string, ...command: string[]) {
  const local = text.replaceAll(WRITTEN_ADDRESS, server.address).replaceAll(WRITTEN_HTTP_ADDRESS, http);
  writeFileSync(join(folder, file), local.replace(/timeLimit=\d+/g, 'workLimit=0.05'));
  const env = { ...process.env, PATH: folder + delimiter + process.env.PATH, NINT_SERVER: server.address };
  const { code, stdout, stderr } = await run([...command, file], { cwd: folder, env });
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.not.stringContaining('error') });
  return stdout;
}

test.each(written('sh').filter(({ text }) => !NEEDS_MORE.test(text)))(
  'the commands in $page work',
  async ({ text }) => {
    expect(await expectToRun('sample.sh', text, 'bash', '-eu')).not.toBe('');
  },
);

test.each(written('js'))('the program in $page works', async ({ text }) => {
  const quick = text.replace(/timeLimit: \d+/g, 'workLimit: 0.1');
  expect(await expectToRun('sample.mjs', quick, process.execPath)).not.toBe('');
});

test.each(written('json', 'lp').filter(({ text }) => !text.includes('"tenants"')))(
  'the model in $page has a solution',
  async ({ language, text }) => {
    expect(await expectToRun(`sample.${language}`, text, join(folder, 'nint'), 'solve')).toMatch(
      /^Status +(optimal|feasible)/,
    );
  },
);

test('only these pages have commands that are not run here', () => {
  const pages = written('sh')
    .filter(({ text }) => NEEDS_MORE.test(text))
    .map(({ page }) => page);
  expect([...new Set(pages)]).toEqual([
    'README.md',
    'docs/benchmarks.md',
    'docs/integrating-rosters.md',
    'docs/operations.md',
    'docs/security.md',
  ]);
});

test('the tables of lanes are those that the command lists', async () => {
  const check = await run([process.execPath, 'tools/write-lanes.mjs', '--check'], { cwd: ROOT });
  expect(check).toMatchObject({ code: 0, stderr: '' });
});

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (text: string) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(
      ([link, file, anchor]) => {
        const target = file ? join(ROOT, page, '..', file) : join(ROOT, page);
        const isSound = existsSync(target) && (!anchor || anchorsOf(readFileSync(target, 'utf8')).includes(anchor));
        return isSound ? [] : [`${page}: ${link}`];
      },
    ),
  );
  expect(broken).toEqual([]);
});
