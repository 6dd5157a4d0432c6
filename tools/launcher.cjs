#!/usr/bin/env node
// Runs the bundle beside this file from V8's code cache, which saves parsing it. The bundle then starts in the same
// time however much code it holds that a solve does not use. Another version of Node.js ignores the cache, and parses.
const { readFileSync } = process.getBuiltinModule('node:fs');
const { Script } = process.getBuiltinModule('node:vm');

const stem = __filename.replace(/\.js$/, '');
const filename = `${stem}.bundle.js`;
const script = new Script(readFileSync(filename).toString('latin1'), {
  filename,
  cachedData: readFileSync(`${stem}.cache`),
});
script.runInThisContext()(require, __filename, __dirname, (name) => import(name));
