// Makes a checkout ready to run: installs what is missing and builds what is stale.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const newestIn = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((entry) => modified(join(folder, entry))));

function run(command, args) {
  // Standard output belongs to the job that follows.
  const { status } = spawnSync(command, args, {
    stdio: ['ignore', 2, 2],
    shell: command === 'npm' && process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

// npm also calls this at the end of its own install, when the lock file may be the newer of the two.
const needsInstall =
  !existsSync('node_modules/esbuild') ||
  (process.env.npm_lifecycle_event !== 'prepare' &&
    modified('node_modules/.package-lock.json') < modified('package-lock.json'));
if (needsInstall) {
  // No dependency needs its script, and onnxruntime-node's fails where it cannot download its CUDA provider.
  run('npm', [
    'ci',
    '--ignore-scripts',
    '--include=dev',
    '--global=false',
    '--dry-run=false',
    '--no-audit',
    '--no-fund',
  ]);
}
if (
  !existsSync('dist/types') ||
  modified('dist/.built') < Math.max(...['src', 'operators', 'kernels', 'scripts'].map(newestIn))
) {
  run(process.execPath, ['scripts/build.mjs', '--types']);
}
