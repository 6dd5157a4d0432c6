import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const MAY_IMPORT = {
  model: [],
  stage: ['model'],
  scheduling: ['model', 'stage'],
  pipeline: ['model', 'stage', 'scheduling'],
  report: ['model', 'scheduling', 'pipeline'],
  jobs: ['model', 'stage', 'pipeline'],
  api: ['model', 'stage', 'scheduling', 'pipeline', 'jobs'],
  client: ['model', 'stage', 'scheduling', 'pipeline', 'jobs', 'api'],
  services: ['model', 'stage', 'pipeline', 'jobs', 'api'],
  app: ['api', 'services'],
  entry: ['model', 'stage', 'scheduling', 'pipeline', 'report', 'jobs', 'client', 'services'],
  stack: ['model', 'stage', 'pipeline', 'jobs', 'api', 'client'],
  testing: ['model'],
};

function boundaries(allow) {
  const depConstraints = Object.entries(MAY_IMPORT).map(([layer, below]) => ({
    sourceTag: `layer:${layer}`,
    onlyDependOnLibsWithTags: below.map((name) => `layer:${name}`),
  }));
  // Specs take their tools from the stack and their models from testing, which closes circles that no source does.
  const ignoredCircularDependencies = [
    ['jobs', 'stack'],
    ['model', 'testing'],
  ];
  return { '@nx/enforce-module-boundaries': ['error', { allow, depConstraints, ignoredCircularDependencies }] };
}

export default defineConfig(
  { ignores: ['dist', '.nx', 'coverage', '**/generated'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strict],
    plugins: { '@nx': nx },
    rules: { ...boundaries([]), eqeqeq: 'error' },
  },
  {
    files: ['{apps,libs}/*/src/**/*.ts', 'bench/**/*.ts'],
    ignores: ['**/*.spec.ts', '**/assembly/*'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ['**/*.{spec,fixture}.ts', 'bench/**/*.ts'],
    rules: boundaries(['@nint/testing', '@nint/stack', '@nint/client', '@nint/formats']),
  },
  // `nint serve` is the one place that may import the applications.
  {
    files: ['apps/cli/src/start-services.ts'],
    rules: boundaries(['@nint/intake', '@nint/strategy', '@nint/solver', '@nint/rounding']),
  },
);
