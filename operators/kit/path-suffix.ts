import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { property } from '../../src/compiler/index.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { changeExtension, extensionOf, fileNameOf, stemOf } from '../../src/support/path-text.js';
import { defineEnum, formatterOf, Types } from '../../src/dotnet/index.js';
import { alreadyExists } from '../../src/transport/destination.js';
import { OutputFile, type WriteMode } from '../../src/transport/output-file.js';

const SUFFIXES = { None: 0, FileCount: 1, Timestamp: 2 };

export const PathSuffix = defineEnum({ name: 'PathSuffix', namespace: 'Bonsai.IO', members: SUFFIXES });

export const suffixProperty = property(PathSuffix, SUFFIXES.None, 'What to add to the name to make it new.');

function timestamp({ clock }: OperatorContext): string {
  const now = clock.isVirtual ? clock.now() : clock.now().toLocalTime();
  return formatterOf(Types.DateTimeOffset, 'o')(now).replaceAll(':', '_');
}

/** As in Bonsai, the extension replaces whatever follows the last dot of the longer name, such as a fraction. */
function withEnding(path: string, ending: string | number, context: OperatorContext): string {
  const folder = path.slice(0, path.length - fileNameOf(path).length);
  const [stem, extension] = [stemOf(path) + ending, extensionOf(path)];
  return context.resolvePath(folder + (extension === '' ? stem : changeExtension(stem, extension)), 'write');
}

function withCount(path: string, context: OperatorContext): string {
  const { listings } = context.files;
  const folder = dirname(context.resolvePath(path, 'write'));
  const counted = (): string => withEnding(path, listings.count(folder, stemOf(path), extensionOf(path)), context);
  const found = counted();
  if (!existsSync(found)) return found;
  // A folder's time of change is coarse, so another program's newest file may have gone unseen.
  listings.forget(folder);
  return counted();
}

export function resolveWithSuffix(path: string, suffix: number, context: OperatorContext): string {
  if (suffix === SUFFIXES.FileCount) return withCount(path, context);
  return suffix === SUFFIXES.Timestamp
    ? withEnding(path, timestamp(context), context)
    : context.resolvePath(path, 'write');
}

/** Refuses a file that is there already, with the cure that fits. */
export function refuseExisting(path: string, suffix: number, { clock }: OperatorContext): void {
  if (!existsSync(path)) return;
  if (suffix !== SUFFIXES.Timestamp || !clock.isVirtual) throw alreadyExists(path);
  throw alreadyExists(
    path,
    'virtual time starts at one moment in every run, and so do timestamps: move that file, or write to another folder',
  );
}

export function openWithSuffix(path: string, suffix: number, mode: WriteMode, context: OperatorContext): OutputFile {
  const found = resolveWithSuffix(path, suffix, context);
  if (mode === 'create' && suffix === SUFFIXES.Timestamp) refuseExisting(found, suffix, context);
  return new OutputFile(found, mode, context);
}
