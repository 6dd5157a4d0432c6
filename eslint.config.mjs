import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The libraries that solve, lowest first. Each may import those before it. */
const CORE = [
  'model',
  'numerics',
  'learning',
  'formats',
  'tables',
  'lp',
  'presolve',
  'bounds',
  'export',
  'rounding',
  'lanes',
  'problems-common',
  'problems-column-generation',
  'problems-model',
  'problems-schedule',
  'problems-roster',
  'problems-commitment',
  'problems-shop',
  'problems-kinds',
  'runtime',
];

const MAY_IMPORT = {
  ...Object.fromEntries(CORE.map((layer, place) => [layer, CORE.slice(0, place)])),
  report: CORE,
  jobs: CORE,
  api: [...CORE, 'jobs'],
  client: [...CORE, 'jobs', 'api'],
  services: [...CORE, 'report', 'jobs', 'api'],
  app: ['api', 'services'],
  entry: [...CORE, 'report', 'jobs', 'client', 'services'],
  e2e: [...CORE, 'jobs', 'api', 'client'],
  testing: ['model', 'numerics'],
};

function boundaries(allow) {
  const depConstraints = Object.entries(MAY_IMPORT).map(([layer, below]) => ({
    sourceTag: `layer:${layer}`,
    onlyDependOnLibsWithTags: below.map((name) => `layer:${name}`),
  }));
  return { '@nx/enforce-module-boundaries': ['error', { allow, depConstraints }] };
}

export default defineConfig(
  { ignores: ['dist', '.nx', 'coverage', 'released', '**/generated'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.strict],
    plugins: { '@nx': nx },
    rules: { ...boundaries([]), eqeqeq: 'error' },
  },
  {
    files: ['{apps,libs}/**/src/**/*.{ts,tsx}', 'bench/**/*.ts'],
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
    rules: boundaries(['@nint/testing', '@nint/e2e', '@nint/client', '@nint/formats']),
  },
  // `nint serve` is the one place that may import the applications.
  {
    files: ['apps/cli/src/start-services.ts'],
    rules: boundaries(['@nint/apps/intake', '@nint/apps/strategy', '@nint/apps/solver', '@nint/apps/rounding']),
  },
);
