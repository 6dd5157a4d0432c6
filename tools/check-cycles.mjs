// Fails if any source files import each other in a circle. Imports of types count too, since they also tie the files
// together for a reader. ESLint's module-boundary rule does the same for whole libraries.
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import ts from 'typescript';

const { fileNames, options } = ts.getParsedCommandLineOfConfigFile('tsconfig.json', {}, ts.sys);
const sources = new Set(fileNames.filter((file) => !file.includes('/generated/')));
const cache = ts.createModuleResolutionCache(process.cwd(), (name) => name, options);

function importsOf(file) {
  return ts
    .preProcessFile(readFileSync(file, 'utf8'), true, true)
    .importedFiles.filter(({ fileName }) => /^(\.|@nint\/)/.test(fileName))
    .map(({ fileName }) => ts.resolveModuleName(fileName, file, options, ts.sys, cache).resolvedModule)
    .map((module) => module?.resolvedFileName)
    .filter((imported) => sources.has(imported));
}

const finished = new Set();
const circles = [];

/** Depth-first search: an import of a file that is on the path closes a circle. */
function visit(file, path) {
  if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file]);
  else if (!finished.has(file)) {
    for (const imported of new Set(importsOf(file))) visit(imported, [...path, file]);
    finished.add(file);
  }
}

if (sources.size === 0) throw new Error('tsconfig.json names no source files.');
for (const file of sources) visit(file, []);
for (const circle of circles) console.error(`Import circle: ${circle.map((file) => relative('.', file)).join(' > ')}`);
process.exitCode = circles.length > 0 ? 1 : 0;
