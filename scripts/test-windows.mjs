// Runs tests on Node for Windows, under Wine, in a clone made as Git for Windows makes one.
// It needs wine, micromamba and binutils, and tests what is committed.
// usage: npm run test:windows [-- TEST… VITEST-OPTION…]
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** What runs when no test is named. Each test file costs seconds under Wine, so these are those that meet the system. */
const CHOSEN = [
  'test/conformance/',
  'test/decoder/conformance',
  'test/decoder/saved',
  'test/recording/decode-workflow',
  'test/recording/formats',
  'test/recording/outputs',
  'examples/',
  'test/batch/local',
  'test/viewer/live.',
  'test/io/',
  'test/engine/includes',
  'test/extensions/loading',
  'test/keyboard/interrupt',
  'test/cli/run-workflow',
  'test/cli/doctor',
];
const POLL_MILLISECONDS = 500;

const project = fileURLToPath(new URL('..', import.meta.url));
// Kept between runs. Users' folders have spaces in their names.
const home = join(tmpdir(), 'shohin windows');
const [clone, nodeFolder] = [join(home, 'clone'), join(home, 'node')];

const env = {
  ...process.env,
  WINEPREFIX: join(home, 'wine'),
  WINEDEBUG: '-all',
  WINEPATH: `Z:${nodeFolder}`.replaceAll('/', '\\'),
  // No offer to install Mono or Gecko, and Microsoft's C++ runtime in place of Wine's.
  WINEDLLOVERRIDES: 'mscoree=;mshtml=;msvcp140,msvcp140_1,msvcp140_atomic_wait,vcruntime140,vcruntime140_1=n,b',
};
const windowsEnv = {
  ...env,
  // Resolving links in the path of every module takes most of a start under Wine, and the clone has none.
  NODE_OPTIONS: '--preserve-symlinks',
  // What Linux has installed for its tests is not there for these.
  CI: '',
};

function giveUp(command, status, error) {
  if (error?.code === 'ENOENT') console.error(`${command} is needed, and is not installed`);
  process.exit(status ?? 2);
}

function run(command, args) {
  const { status, error } = spawnSync(command, args, { env, cwd: clone, stdio: 'inherit' });
  if (status !== 0) giveUp(command, status, error);
}

/** Under Wine, Node cannot write to a pipe of Linux, so its output goes through a file. */
async function windowsNode(args) {
  const log = join(home, 'output.txt');
  const [input, output] = [openSync(fileURLToPath(import.meta.url), 'r'), openSync(log, 'w')];
  const stdio = [input, output, output];
  const child = spawn('wine', [join(nodeFolder, 'node.exe'), ...args], { env: windowsEnv, cwd: clone, stdio });
  [input, output].forEach(closeSync);
  const reader = openSync(log, 'r');
  const showNew = () => process.stdout.write(readFileSync(reader));
  const polling = setInterval(showNew, POLL_MILLISECONDS);
  const [status] = await once(child, 'exit').catch((error) => giveUp('wine', null, error));
  clearInterval(polling);
  showNew();
  closeSync(reader);
  if (status !== 0) giveUp('wine', status);
}

mkdirSync(clone, { recursive: true });
if (!existsSync(join(nodeFolder, 'node.exe'))) {
  const from = ['--platform', 'win-64', '--channel', 'conda-forge'];
  run('micromamba', ['create', '--quiet', '--yes', '--prefix', nodeFolder, ...from, 'nodejs=22', 'vc14_runtime']);
}
if (!existsSync(env.WINEPREFIX)) {
  run('wineboot', ['--init']);
  run('wine', ['winecfg', '-v', 'win10']);
}
// Programs in Go and Rust, as esbuild and vitest's bundler are, need a library that Wine has only from 8.15 on.
const randomness = join(env.WINEPREFIX, 'drive_c', 'windows', 'system32', 'bcryptprimitives.dll');
if (!existsSync(randomness)) {
  writeFileSync(join(home, 'forward.def'), 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n');
  run('ld', ['-m', 'i386pep', '--shared', '--entry=0', '-o', randomness, join(home, 'forward.def')]);
}
const shared = resolve(project, '..', 'shared');
if (existsSync(shared) && !existsSync(join(home, 'shared'))) symlinkSync(shared, join(home, 'shared'));

const lockIn = (folder) =>
  existsSync(join(folder, 'package-lock.json')) && readFileSync(join(folder, 'package-lock.json'), 'utf8');
const needsInstall =
  lockIn(clone) !== lockIn(project) || !existsSync(join(clone, 'node_modules', '.package-lock.json'));
run('git', ['init', '--quiet']);
run('git', ['fetch', '--quiet', project, 'HEAD']);
run('git', ['-c', 'core.autocrlf=true', 'checkout', '--quiet', '--force', 'FETCH_HEAD']);
// Under Wine, npm reaches no registry.
if (needsInstall) run('npm', ['ci', '--os=win32', '--cpu=x64', '--ignore-scripts', '--no-audit', '--no-fund']);

const given = process.argv.slice(2);
await windowsNode(['scripts/build.mjs']);
await windowsNode([
  'node_modules/vitest/vitest.mjs',
  'run',
  '--project',
  'source',
  ...(given.length > 0 && !given[0].startsWith('-') ? given : [...CHOSEN, ...given]),
]);
