// Bundles one entry point with the workspace's libraries: one file loads faster than a hundred.
// With --cached, the output is a launcher, and the bundle and its code cache stand beside it.
import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { build } from 'esbuild';

const [entry, outfile, mode] = process.argv.slice(2);
const isCached = mode === '--cached';

const { outputFiles } = await build({
  entryPoints: [entry],
  outfile,
  write: !isCached,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  packages: 'external',
  external: ['#*'],
  tsconfig: 'tsconfig.base.json',
  logLevel: 'warning',
});

/** Node.js loads ASCII several times faster than other UTF-8. A `\u` escape means the same in a string and a pattern. */
function asAscii(code) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return code.replace(/\\\\|\\?([\u0080-\uffff])/g, (whole, character) => (character ? escape(character) : whole));
}

if (isCached) {
  // A cached script has no module loader, so the launcher lends it `import`.
  const body = outputFiles[0].text.replace(/^#!.*/, '').replace(/(?<![\w.$])import\((?="[\w@][^"]*"\))/g, '__import(');
  const source = `(function (require, __filename, __dirname, __import) {${asAscii(body)}});\n`;
  const stem = outfile.replace(/\.js$/, '');
  mkdirSync(dirname(outfile), { recursive: true });
  writeFileSync(`${stem}.bundle.js`, source);
  writeFileSync(`${stem}.cache`, new Script(source, { filename: `${stem}.bundle.js` }).createCachedData());
  copyFileSync(new URL('launcher.cjs', import.meta.url), outfile);
  chmodSync(outfile, 0o755);
}
