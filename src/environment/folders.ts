import { statSync } from 'node:fs';

export { entriesOf } from '../support/folder-entries.js';

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** As Windows, NuGet and .NET compare the names of files, packages and assemblies. */
export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}
