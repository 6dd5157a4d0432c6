// Bundles one entry point with the workspace's libraries: one file loads faster than a hundred.
import { build } from 'esbuild';

const [entry, outfile] = process.argv.slice(2);

await build({
  entryPoints: [entry],
  outfile,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  packages: 'external',
  external: ['#*'],
  tsconfig: 'tsconfig.base.json',
  logLevel: 'warning',
});
