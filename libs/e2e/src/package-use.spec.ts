// The package as a TypeScript project uses it: under `tsc --strict`, and inside a bundle.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from './cache';
import { run } from './run.fixture';

const [folder, elsewhere] = [0, 1].map(() => mkdtempSync(join(tmpdir(), 'nint-use-')));

beforeAll(() => {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules', 'nint'));
  symlinkSync(join(ROOT, 'node_modules', '@types'), join(folder, 'node_modules', '@types'));
});

afterAll(() => [folder, elsewhere].forEach((path) => rmSync(path, { recursive: true })));

test('every program in the manual compiles under tsc --strict, and a status narrows a result', async () => {
  const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((page) =>
    page.endsWith('.md'),
  );
  const files = pages.flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^ *```[jt]s\n(.*?)^ *```/gms)]
      .filter(([, text]) => text.includes("from 'nint'"))
      .map(([, text], k) => [`${page.replace(/\W/g, '-')}-${k + 1}.mts`, text]),
  );
  const narrowing = `import { solveFile } from 'nint';
    const result = await solveFile('a.lp');
    // @ts-expect-error -- it may be null
    result.objective.toFixed();
    if (result.status === 'optimal') result.objective.toFixed(result.values.x);`;
  files.push(['narrowing.mts', narrowing]);
  for (const [name, text] of files) writeFileSync(join(folder, name), text);
  const flags = [
    '--strict',
    '--noEmit',
    '--skipLibCheck',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--lib',
    'es2022',
    '--types',
    'node',
  ];
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  expect(files.length).toBeGreaterThan(5);
  expect(await run([process.execPath, tsc, ...flags, ...files.map(([name]) => name)], { cwd: folder })).toMatchObject({
    code: 0,
    stdout: '',
  });
}, 120_000);

test.each(['cjs', 'esm'] as const)('an esbuild bundle in %s solves, or says to mark nint external', async (format) => {
  const contents = `import { solve } from 'nint';
    solve({ variables: [{ name: 'x', lower: 7 }], objective: { linear: { x: 1 } } }).then((r) => console.log(r.status));`;
  const runIn = (place: string) => {
    const outfile = join(place, format === 'cjs' ? 'app.cjs' : 'app.mjs');
    buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, platform: 'node', format, outfile });
    return run([process.execPath, outfile], { cwd: place });
  };
  expect(await runIn(folder)).toMatchObject({ code: 0, stdout: 'optimal\n' });
  expect((await runIn(elsewhere)).stderr).toMatch(/Error: nint cannot run.*--external:nint/);
});
