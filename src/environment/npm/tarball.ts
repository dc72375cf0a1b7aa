import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { posix } from 'node:path';
import { list } from 'tar';
import { causeOf, ShohinError } from '../../support/errors.js';
import type { Manifest } from '../../support/npm-packages.js';
import { shownPath } from '../../support/paths.js';
import { decodeText, MEGABYTE } from '../../support/text-file.js';
import { requireContained } from '../archive-entry.js';
import { isRecord } from './json-file.js';
import { isPackageName } from './snapshot.js';

export const TARBALL = /\.(tgz|tar|tar\.gz)$/i;

export interface Tarball {
  readonly file: string;
  readonly name: string;
  readonly version: string;
  readonly manifest: Manifest;
}

/** Reads a package's package.json. It refuses entries that escape, which npm would drop without a word. */
export async function inspectTarball(file: string): Promise<Tarball> {
  const shown = shownPath(file);
  const fault = (cause: string): ShohinError =>
    new ShohinError('bad-package', `this is not a sound npm package: ${cause}`, { file: shown });
  const paths: string[] = [];
  let chunks: Buffer[] = [];
  try {
    await list({
      file,
      strict: true,
      onReadEntry(entry) {
        paths.push(entry.path, ...linkTarget(entry.type, entry.path, entry.linkpath));
        if (!/^[^/]+\/package\.json$/.test(entry.path) || entry.size > MEGABYTE) return;
        chunks = [];
        entry.on('data', (chunk) => chunks.push(chunk));
      },
    });
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).syscall === undefined) throw fault('the archive is damaged');
    throw new ShohinError('unreadable-file', `cannot read the file: ${causeOf(cause)}`, { file: shown, cause });
  }
  for (const path of paths) requireContained(path, shown);
  const manifest = parseManifest(Buffer.concat(chunks), shown);
  const { name, version } = manifest ?? {};
  if (typeof name !== 'string' || !isPackageName(name) || typeof version !== 'string' || !/^[\w.+-]+$/.test(version)) {
    throw fault('it has no package.json with a name and a version');
  }
  return { file, name, version, manifest: manifest! };
}

/** Where a link leads, from the package's own folder. */
function linkTarget(type: string, path: string, target: string | undefined): string[] {
  if (!target) return [];
  if (type !== 'SymbolicLink' || posix.isAbsolute(target)) return [target];
  return [posix.join(...path.split('/').slice(1, -1), target)];
}

function parseManifest(bytes: Buffer, file: string): Manifest | undefined {
  try {
    const value: unknown = JSON.parse(decodeText(bytes, file));
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export async function hashOf(file: string, algorithm: string): Promise<Buffer> {
  const hash = createHash(algorithm);
  for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
  return hash.digest();
}

/** npm checks this too, but would take a sound copy from its cache and leave the altered file for the next machine. */
export async function matchesIntegrity(file: string, integrity: string | undefined): Promise<boolean> {
  const [pinned, algorithm] = /(sha512|sha256|sha1)-\S+/.exec(integrity ?? '') ?? [];
  return pinned === undefined || pinned === `${algorithm}-${(await hashOf(file, algorithm)).toString('base64')}`;
}
