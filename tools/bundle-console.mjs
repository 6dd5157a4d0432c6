// Bundles the console with its framework, so that the page fetches nothing from elsewhere.
import { build } from 'esbuild';

const FILES = { index: 'index.html', icon: 'icon.svg', console: 'main.tsx' };

await build({
  entryPoints: Object.entries(FILES)
    .map(([out, file]) => ({ out, in: `apps/console/src/${file}` }))
    .concat({ out: 'console', in: 'apps/console/src/console.css' }),
  outdir: 'dist/console',
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  target: 'es2022',
  tsconfig: 'tsconfig.base.json',
  logLevel: 'warning',
});
