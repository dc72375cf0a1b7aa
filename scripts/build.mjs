// Bundles the source into dist/. With --types, also writes the declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import buildKernels from './build-kernels.mjs';

const require = createRequire(import.meta.url);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const COMMANDS = { 'run-workflow': 'src/cli/run-workflow.ts', shohin: 'src/cli/shohin.ts' };
/** Each NAME.worker.ts is what a thread runs: see src/support/workers.ts. */
const WORKERS = readdirSync('src', { recursive: true })
  .filter((file) => file.endsWith('.worker.ts'))
  .map((file) => [basename(file, '.ts'), join('src', file)]);
const ENTRY_POINTS = {
  ...COMMANDS,
  ...Object.fromEntries(WORKERS),
  'batch-node': 'src/cli/batch-node.ts',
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

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .sort((a, b) => Number(b === 'index.ts') - Number(a === 'index.ts') || a.localeCompare(b, 'en'))
    .map((file) => resolve(folder, file));
const named = (folder, names) => names.split(' ').map((name) => resolve(folder, `${name}.ts`));

/**
 * esbuild gives a chunk to each set of files that the same entry points reach, and Node takes over a millisecond to load
 * each. Here an import of any file in one of these groups reaches them all, so that each group is one chunk.
 */
const GROUPS = [
  // Few runs start a thread, and Node's module for them is slow to load.
  filesIn('src/support').filter((file) => basename(file) !== 'workers.ts'),
  filesIn('src/dotnet').filter((file) => !/^(framework|library|vectors)\b/.test(relative('src/dotnet', file))),
  // Not the whole kit: most workflows have no use for its arrays and files.
  named('operators/kit', 'current-value define-maker named operand require selection data-members handle required'),
  ['src/document', 'src/runtime', 'src/compiler', 'src/project'].flatMap(filesIn),
  [...named('src/transport', 'output-file writing inlet standard-input'), ...named('operators/kit', 'path-suffix')],
  [...named('src/api', 'prepare workflow run workflow-error'), ...named('operators', 'index')],
  // What a launch needs before it hands over to a pinned shohin, which loads them again.
  named('src/environment', 'find layout index npm/snapshot npm/differences'),
  named('src/cli', 'command source-options signals run/arguments'),
];
const groupOf = (file) => GROUPS.find((group) => group.includes(file));
const wholeGroups = {
  name: 'whole-groups',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/, namespace: 'file' }, ({ path, resolveDir, importer, kind }) => {
      const file = resolve(resolveDir, path).replace(/js$/, 'ts');
      const entersGroup =
        kind === 'import-statement' && groupOf(file) !== undefined && groupOf(file) !== groupOf(importer);
      return entersGroup ? { path: relative('.', file), namespace: 'group' } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: 'group' }, ({ path }) => {
      const imports = groupOf(resolve(path)).map((file) => `import ${JSON.stringify(file)};`);
      return { contents: `${imports.join('')} export * from ${JSON.stringify(resolve(path))};`, resolveDir: '.' };
    });
  },
};

await buildKernels();
rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ENTRY_POINTS,
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  plugins: [rxjsByName, wholeGroups],
  logLevel: 'warning',
});
// Files that only re-export leave empty chunks, which cost as much to load as any.
const chunks = readdirSync('dist').map((name) => [name, readFileSync(join('dist', name), 'utf8')]);
const empty = new Set(chunks.filter(([, code]) => code === '').map(([name]) => name));
for (const [name, code] of chunks) {
  const kept = code.replace(/^import "\.\/(.+)";\n/gm, (line, imported) => (empty.has(imported) ? '' : line));
  if (empty.has(name)) rmSync(join('dist', name));
  else writeFileSync(join('dist', name), kept);
}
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
for (const name of Object.keys(COMMANDS)) chmodSync(`dist/${name}.js`, 0o755);
if (process.argv.includes('--types')) {
  const options = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--incremental', 'false'];
  execFileSync(
    process.execPath,
    [require.resolve('typescript/bin/tsc'), ...options, '--tsBuildInfoFile', 'null', '--outDir', 'dist/types'],
    { stdio: 'inherit' },
  );
}
writeFileSync('dist/.built', '');
