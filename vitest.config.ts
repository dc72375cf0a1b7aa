import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

const inProject = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const INSTALLS = ['test/**/*.install.test.ts'];

/** Tests and examples import the package by name, as users do. */
const SOURCE = [
  { find: /^shohin$/, replacement: inProject('src/index.ts') },
  { find: /^shohin\/(decoder|schema|testing)$/, replacement: inProject('src/$1/index.ts') },
];
const SHIPPED = [{ find: /^shohin$/, replacement: inProject('dist/index.js') }];

function project(alias: typeof SOURCE, test: TestProjectInlineConfiguration['test']): TestProjectInlineConfiguration {
  const env = { TZ: 'UTC', ORT_DISABLE_TELEMETRY: '1' };
  return { resolve: { alias }, test: { testTimeout: 120_000, hookTimeout: 300_000, env, ...test } };
}

export default defineConfig({
  test: {
    // By default one core is left free, which on a machine of two doubles the time.
    maxWorkers: '100%',
    globalSetup: 'scripts/build-kernels.mjs',
    projects: [
      project(SOURCE, {
        name: 'source',
        include: ['test/**/*.test.ts', 'examples/**/*.test.ts'],
        exclude: [...INSTALLS, '**/node_modules'],
      }),
      // The build rewrites our imports of RxJS, so what ships is not quite the source.
      project(SHIPPED, {
        name: 'dist',
        include: ['test/conformance/*.test.ts'],
        server: { deps: { external: [/\/dist\//] } },
      }),
      // These install packages, or start a compiler or a cluster.
      project(SOURCE, { name: 'installs', include: INSTALLS, testTimeout: 900_000 }),
    ],
  },
});
