import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeWholeFile } from '../support/whole-file.js';
import { MODULES, TARBALLS, WORK } from './layout.js';

const SETUP = `\
// Installs what package-lock.json pins. It needs Node 20 or later, with npm.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(dirname(fileURLToPath(import.meta.url)));

function fail(message) {
  console.error(message);
  process.exit(2);
}

function run(program, ...args) {
  const { status, error } = spawnSync(program, args, { stdio: 'inherit' });
  return error ? fail(\`\${program} could not be started: \${error.message}\`) : (status ?? 1);
}

function read(file) {
  try {
    return JSON.parse(readFileSync(file, 'utf8').replace(/^\\uFEFF/, '')) ?? {};
  } catch (error) {
    return fail(\`\${resolve(file)} cannot be read: \${error.message}\`);
  }
}

const npmScript = join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');
const npm = (...args) => (process.platform === 'win32' ? run(process.execPath, npmScript, ...args) : run('npm', ...args));

/** The command of the installed shohin, if it is there with all that it depends on. */
function installedShohin() {
  const needed = new Set(['shohin']);
  for (const name of needed) {
    const file = join('node_modules', name, 'package.json');
    if (!existsSync(file)) return undefined;
    const { dependencies = {}, optionalDependencies = {} } = read(file);
    for (const other of Object.keys(dependencies)) {
      if (!(other in optionalDependencies) && !existsSync(join('node_modules', name, 'node_modules', other))) needed.add(other);
    }
  }
  const command = read('node_modules/shohin/package.json').bin?.shohin;
  return command && existsSync(join('node_modules/shohin', command)) && join('node_modules/shohin', command);
}

// npm ci starts by deleting what is installed, so it is only for where nothing works.
if (!installedShohin() && npm('ci', '--ignore-scripts', '--include=dev', '--no-audit', '--loglevel=silent') === 0 && installedShohin()) {
  console.log('The environment is installed.');
} else if (installedShohin()) {
  process.exitCode = run(process.execPath, installedShohin(), 'env', 'restore', '--env', '.');
} else {
  const pinned = read('package-lock.json').packages?.['node_modules/shohin'] ?? fail(\`\${resolve('package-lock.json')} pins no shohin\`);
  const { version, resolved = \`shohin@\${version}\` } = pinned;
  // Only a shohin from git has to be built.
  const scripts = resolved.startsWith('git') ? [] : ['--ignore-scripts'];
  process.exitCode = npm('exec', '--yes', ...scripts, \`--package=\${resolved}\`, '--', 'shohin', 'env', 'restore', '--env', '.');
}
`;

/** PowerShell goes on after a command that it cannot find, and would exit with 0. */
const POWERSHELL_SETUP = [
  'if (-not (Get-Command node -ErrorAction SilentlyContinue)) {',
  '  [Console]::Error.WriteLine("node was not found: install Node 20 or later")',
  '  exit 1',
  '}',
  'node (Join-Path $PSScriptRoot "Setup-shohin.mjs")',
  'exit $LASTEXITCODE',
  '',
].join('\r\n');

export const SETUP_FILES: Readonly<Record<string, string>> = {
  'Setup-shohin.mjs': SETUP,
  'Setup-shohin.sh': '#!/bin/sh\nexec node "$(dirname "$0")/Setup-shohin.mjs"\n',
  'Setup-shohin.ps1': POWERSHELL_SETUP,
  'Setup-shohin.cmd': '@node "%~dp0Setup-shohin.mjs"\r\n@exit /b %errorlevel%\r\n',
};

/** The last undoes a `*.tgz` further up. */
const IGNORED = [`${MODULES}/`, `${WORK}/`, `!${TARBALLS}/*.tgz`];

/** A checkout with core.autocrlf would break the shell script. */
const ATTRIBUTES = ['Setup-shohin.sh text eol=lf', `${TARBALLS}/*.tgz binary`];

export function writeScript(file: string, text: string): void {
  writeWholeFile(file, text);
  if (text.startsWith('#!')) chmodSync(file, 0o755);
}

/** Writes the set-up scripts that are not there, and adds to git's files the lines that they lack. */
export function writeSetupFiles(environment: string): void {
  for (const [name, text] of Object.entries(SETUP_FILES)) {
    if (!existsSync(join(environment, name))) writeScript(join(environment, name), text);
  }
  addLines(join(environment, '.gitignore'), IGNORED);
  addLines(join(environment, '.gitattributes'), ATTRIBUTES);
}

function addLines(file: string, lines: readonly string[]): void {
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const present = text.split('\n').map((line) => line.trim());
  const lacking = lines.filter((line) => !present.includes(line));
  if (lacking.length === 0) return;
  const start = text === '' || text.endsWith('\n') ? [] : [''];
  writeWholeFile(file, text + [...start, ...lacking, ''].join(text.includes('\r\n') ? '\r\n' : '\n'));
}
