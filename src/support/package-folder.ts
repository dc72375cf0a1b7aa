import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { foldersUpFrom } from './project-root.js';

/** Where shohin itself is installed. */
export function packageFolder(): string {
  const here = fileURLToPath(new URL('.', import.meta.url));
  return foldersUpFrom(here).find((folder) => existsSync(join(folder, 'package.json')))!;
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(packageFolder(), 'package.json'), 'utf8')) as { version: string }).version;
}
