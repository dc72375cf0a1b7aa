import { sep, win32 } from 'node:path';
import { defineOperator, property } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { changeExtension, extensionOf, fileNameOf, folderOf, rootOf, stemOf } from '../../src/support/path-text.js';
import { absolutePath, NETWORK_PATH, WINDOWS_DRIVE } from '../../src/support/paths.js';
import { Types } from '../../src/dotnet/index.js';

const ON_TEXT = { inputs: 1, accepts: [Types.String], output: Types.String };

const PARTS: readonly (readonly [name: string, what: string, part: (path: string) => string | null])[] = [
  ['GetDirectoryName', 'the folder', folderOf],
  ['GetExtension', 'the extension, with its dot,', extensionOf],
  ['GetFileName', 'the name and extension', fileNameOf],
  ['GetFileNameWithoutExtension', 'the name, without its extension,', stemOf],
  ['GetPathRoot', 'the drive or root', rootOf],
];

function fullPathOf(path: string | null, folder: string): string {
  if (!path) throw new ShohinError('bad-value', 'an empty path has no full form');
  if (WINDOWS_DRIVE.test(path) || NETWORK_PATH.test(path)) return win32.normalize(path);
  const full = absolutePath(folder, path);
  return /[\\/]$/.test(path) && !full.endsWith(sep) ? full + sep : full;
}

export const pathOperators = [
  ...PARTS.map(([name, what, part]) =>
    defineOperator({
      name,
      summary: `Gives ${what} of each path.`,
      ...ON_TEXT,
      transform: (path) => (path === null ? null : part(path as string)),
    }),
  ),
  defineOperator({
    name: 'ChangeExtension',
    summary: 'Changes the extension of each path.',
    properties: {
      Extension: property(Types.String, null, 'The new extension. If it is not set, the old one is removed.'),
    },
    ...ON_TEXT,
    transform: (path, { Extension }) => (path === null ? null : changeExtension(path as string, Extension)),
  }),
  defineOperator({
    name: 'GetFullPath',
    summary: "Makes each path absolute, starting from the workflow's folder.",
    ...ON_TEXT,
    transform: (path, _, { folder }) => fullPathOf(path as string | null, folder),
  }),
];
