// Runs tests on Node for Windows, under Wine, in a clone made as Git for Windows makes one.
// It needs wine, micromamba and binutils, and tests what is committed.
// usage: npm run test:windows [-- TEST…]
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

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
  // What Linux has installed for its tests is not there for these.
  CI: '',
};

function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { env, cwd: clone, stdio: 'inherit', ...options });
  if (error?.code === 'ENOENT') console.error(`${command} is needed, and is not installed`);
  if (status !== 0 && !options.mayFail) process.exit(status ?? 2);
  return status;
}

/** Under Wine, Node cannot write to a pipe of Linux, so its output goes through a file. */
function windowsNode(args) {
  const log = join(home, 'output.txt');
  const [input, output] = [openSync(fileURLToPath(import.meta.url), 'r'), openSync(log, 'w')];
  const status = run('wine', [join(nodeFolder, 'node.exe'), ...args], {
    stdio: [input, output, output],
    mayFail: true,
  });
  [input, output].forEach(closeSync);
  process.stdout.write(readFileSync(log));
  if (status !== 0) process.exit(status ?? 1);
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

windowsNode(['scripts/build.mjs']);
windowsNode([
  'node_modules/vitest/vitest.mjs',
  'run',
  '--project',
  'source',
  '--project',
  'dist',
  ...process.argv.slice(2),
]);
