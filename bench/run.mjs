// Runs the benchmark suites. usage: npm run bench [-- SUITE… OPTIONS]
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('.', import.meta.url));
const suites = readdirSync(folder).filter((name) => existsSync(join(folder, name, 'main.mjs')));
const args = process.argv.slice(2);
const firstOption = args.findIndex((arg) => arg.startsWith('-'));
const named = firstOption < 0 ? args : args.slice(0, firstOption);

const unknown = named.find((name) => !suites.includes(name));
if (unknown !== undefined) {
  console.error(`there is no suite ${unknown}; there are ${suites.join(', ')}`);
  process.exit(2);
}
for (const suite of named.length > 0 ? named : suites) {
  console.log(`\n# ${suite}\n`);
  const options = args.slice(named.length);
  const { status } = spawnSync(process.execPath, [join(folder, suite, 'main.mjs'), ...options], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
