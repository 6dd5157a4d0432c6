import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const MAY_IMPORT = {
  model: [],
  stage: ['model'],
  pipeline: ['model', 'stage'],
  entry: ['model', 'stage', 'pipeline'],
  testing: ['model'],
};

function boundaries(allow) {
  const depConstraints = Object.entries(MAY_IMPORT).map(([layer, below]) => ({
    sourceTag: `layer:${layer}`,
    onlyDependOnLibsWithTags: below.map((name) => `layer:${name}`),
  }));
  return { '@nx/enforce-module-boundaries': ['error', { allow, depConstraints }] };
}

export default defineConfig(
  { ignores: ['dist', '.nx', 'coverage'] },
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
    ignores: ['**/*.spec.ts'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  { files: ['**/*.spec.ts', 'bench/**/*.ts'], rules: boundaries(['@nint/testing']) },
);
