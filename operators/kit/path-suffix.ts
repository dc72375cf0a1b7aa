import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { property } from '../../src/compiler/index.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { changeExtension, extensionOf, fileNameOf, stemOf } from '../../src/support/path-text.js';
import { defineEnum, formatterOf, Types } from '../../src/dotnet/index.js';
import { searchFolder } from './folder-search.js';

const SUFFIXES = { None: 0, FileCount: 1, Timestamp: 2 };

export const PathSuffix = defineEnum({ name: 'PathSuffix', namespace: 'Bonsai.IO', members: SUFFIXES });

export const suffixProperty = property(PathSuffix, SUFFIXES.None, 'What to add to the name to make it new.');

function countNamesakes(path: string, context: OperatorContext): number {
  const folder = dirname(context.resolvePath(path, 'write'));
  const pattern = `${stemOf(path)}*${extensionOf(path)}`;
  return existsSync(folder) ? [...searchFolder(folder, { pattern, kind: 'files', recursive: false })].length : 0;
}

function timestamp({ clock }: OperatorContext): string {
  const now = clock.isVirtual ? clock.now() : clock.now().toLocalTime();
  return formatterOf(Types.DateTimeOffset, 'o')(now).replaceAll(':', '_');
}

/** As in Bonsai, the extension replaces whatever follows the last dot of the longer name, such as a fraction. */
export function resolveWithSuffix(path: string, suffix: number, context: OperatorContext): string {
  if (suffix !== SUFFIXES.FileCount && suffix !== SUFFIXES.Timestamp) return context.resolvePath(path, 'write');
  const folder = path.slice(0, path.length - fileNameOf(path).length);
  const stem = stemOf(path) + (suffix === SUFFIXES.FileCount ? countNamesakes(path, context) : timestamp(context));
  const extension = extensionOf(path);
  return context.resolvePath(folder + (extension === '' ? stem : changeExtension(stem, extension)), 'write');
}
