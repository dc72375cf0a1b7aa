// Says which hand-written scripts under some folders load, and why the others do not. It runs none of them.
// usage: node bench/csharp/survey.mjs FOLDER…
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));

// A script with no operator is not reached through the package's own doors, so this takes the parts themselves.
const PARTS = `
  export { readProgram } from './operators/csharp/packages.ts';
  export { sourcesOf } from './operators/csharp/sources.ts';
  export { PROVIDERS } from './src/api/providers.ts';
  export { describeFault, faultOfFile } from './src/csharp/symbols/faults.ts';
  export { Cache } from './src/project/cache.ts';
  export { Project } from './src/project/project.ts';`;
const bundle = mkdtempSync(join(root, 'dist', 'survey-'));
const outfile = join(bundle, 'parts.mjs');
await build({
  stdin: { contents: PARTS, resolveDir: root },
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
});
const { readProgram, sourcesOf, PROVIDERS, describeFault, faultOfFile, Cache, Project } = await import(
  pathToFileURL(outfile)
);
rmSync(bundle, { recursive: true });

const homes = process.argv.slice(2).flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => basename(path) === 'Extensions')
    .map((path) => resolve(folder, dirname(path))),
);
let [loaded, all] = [0, 0];
for (const home of homes) {
  const project = new Project(home, { extensions: false, environment: false }, new Cache());
  const providers = PROVIDERS.filter(({ name }) => name !== 'csharpProvider').map((provide) => provide(project));
  const quiet = { warn() {}, explain() {} };
  const askOthers = async (wanted) =>
    (await Promise.all(providers.map((each) => each.packages?.({ ...wanted, ...quiet }) ?? []))).flat();
  const program = await readProgram(project, sourcesOf(project), { namespace: '', askOthers });
  for (const file of program.files) {
    const fault = faultOfFile(program, file);
    [loaded, all] = [loaded + Number(fault === undefined), all + 1];
    console.log(
      `${relative('.', file.path)}: ${fault ? describeFault({ ...fault, message: fault.message, file: basename(fault.file) }) : 'loads'}`,
    );
  }
}
console.log(`\n${loaded} of ${all} load`);
