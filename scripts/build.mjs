// Bundles the source into dist/. With --types, also writes the declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const COMMANDS = { 'run-workflow': 'src/cli/run-workflow.ts', shohin: 'src/cli/shohin.ts' };
const ENTRY_POINTS = {
  ...COMMANDS,
  index: 'src/index.ts',
  decoder: 'src/decoder/index.ts',
  schema: 'src/schema/index.ts',
  testing: 'src/testing/index.ts',
};
const PAGE_LIBRARIES = ['uplot', '@dagrejs/dagre', '@dagrejs/graphlib'];

/**
 * RxJS's index loads some 220 files, which is most of a short run. This loads only the files behind the names that we
 * use, from the user's own copy, so that `instanceof Observable` holds.
 */
const rxjsByName = {
  name: 'rxjs-by-name',
  setup(bundler) {
    bundler.onResolve({ filter: /^rxjs$/ }, () => ({ path: 'rxjs', namespace: 'by-name' }));
    bundler.onLoad({ filter: /./, namespace: 'by-name' }, () => {
      const index = readFileSync(join(dirname(require.resolve('rxjs/package.json')), 'dist/esm/index.js'), 'utf8');
      const exported = [...index.matchAll(/^export \{ (.+) \} from '\.(.+)';$/gm)].flatMap(([, names, file]) =>
        names.split(', ').map((name) => `export const ${name} = /* @__PURE__ */ load('rxjs${file}', '${name}');`),
      );
      const head = `import { createRequire } from 'node:module';
        const requireHere = /* @__PURE__ */ createRequire(import.meta.url);
        const load = (file, name) => requireHere(file)[name];`;
      return { contents: [head, ...exported].join('\n') };
    });
  },
};

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: Object.fromEntries(Object.entries(ENTRY_POINTS).filter(([, file]) => existsSync(file))),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  plugins: [rxjsByName],
  logLevel: 'warning',
});
// The viewer's page carries its libraries inside it, and so their licences too.
const licences = PAGE_LIBRARIES.map((name) => `${name}\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`);
await build({
  entryPoints: { page: 'src/viewer/page/main.ts' },
  outdir: 'dist/viewer',
  bundle: true,
  minify: true,
  target: 'es2023',
  legalComments: 'none',
  banner: { js: `/*!\n${licences.join('\n').replaceAll('\r', '')}*/` },
  logLevel: 'warning',
});
for (const name of Object.keys(COMMANDS)) {
  if (existsSync(`dist/${name}.js`)) chmodSync(`dist/${name}.js`, 0o755);
}
if (process.argv.includes('--types')) {
  const options = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--incremental', 'false'];
  execFileSync(
    process.execPath,
    [require.resolve('typescript/bin/tsc'), ...options, '--tsBuildInfoFile', 'null', '--outDir', 'dist/types'],
    { stdio: 'inherit' },
  );
}
writeFileSync('dist/.built', '');
