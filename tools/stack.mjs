// `npm run stack`: sets up, then starts NATS and the four services.
import './setup.mjs';
import { execFileSync } from 'node:child_process';

execFileSync(process.execPath, ['tools/bundle.mjs', 'libs/e2e/src/main.ts', 'dist/stack.js'], { stdio: 'inherit' });
await import('../dist/stack.js');
