// Writes the entry that bundlers take. nint's threads and WebAssembly are files of their own, which no bundle can hold,
// so this entry loads the installed package when the bundle runs.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const names = Object.keys(createRequire(import.meta.url)('../dist/index.js'));

writeFileSync(
  'dist/bundler-entry.mjs',
  `import { createRequire } from 'node:module';
import { resolve } from 'node:path';

function load() {
  const origins = [typeof __filename === 'string' ? __filename : process.argv[1], 'index.js'];
  for (const origin of origins.filter(Boolean)) {
    const load = createRequire(resolve(origin));
    try {
      load.resolve('nint');
    } catch {
      continue;
    }
    return load('nint');
  }
  throw new Error(
    'nint cannot run from inside a bundle, since it starts threads from its own files. ' +
      'Mark it external (esbuild --external:nint), and install it beside the bundle.',
  );
}

const nint = load();
export default nint;
export const { ${names.join(', ')} } = nint;
`,
);
