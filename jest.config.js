const { paths } = require('./tsconfig.base.json').compilerOptions;

module.exports = {
  testEnvironment: 'node',
  roots: ['<rootDir>/apps', '<rootDir>/libs'],
  testMatch: ['**/*.spec.ts'],
  testTimeout: 120_000,
  // Jest would take one worker on two cores, and the specs that start servers mostly wait.
  maxWorkers: 2,
  // Jest's sandbox makes each read of a global slow, and the inner loops read these all the time.
  sandboxInjectedGlobals: ['Math', 'Infinity', 'Number'],
  moduleNameMapper: Object.fromEntries(
    Object.entries(paths).map(([name, [file]]) => [`^${name}$`, `<rootDir>/${file}`]),
  ),
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: { parser: { syntax: 'typescript' }, target: 'es2023', transform: { useDefineForClassFields: false } },
        module: { type: 'commonjs', ignoreDynamic: true },
      },
    ],
  },
};
