import { closeSync, createReadStream, openSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import { ShohinError } from '../../support/errors.js';

// Past these a zip needs its 64-bit form, which fflate does not write.
const MAX_ENTRIES = 0xffff;
const MAX_BYTES = 0xf000_0000;
const UNIX = 3;

/** Archives the folder `name` of `parent`, a piece at a time. */
export async function writeZip(file: string, parent: string, name: string): Promise<void> {
  const inside = readdirSync(join(parent, name), { recursive: true, encoding: 'utf8' });
  const entries = inside.map((path) => ({ path: join(name, path), stats: statSync(join(parent, name, path)) }));
  if (entries.length >= MAX_ENTRIES || entries.reduce((sum, { stats }) => sum + stats.size, 0) > MAX_BYTES) {
    throw new ShohinError('limit', 'a zip can hold at most 65,534 files and 4 GB', { hint: 'make a .tgz instead' });
  }
  const descriptor = openSync(file, 'w');
  try {
    let failure: unknown;
    const zip = new Zip((error, chunk) => {
      try {
        if (error === null) writeFileSync(descriptor, chunk);
        else failure ??= error;
      } catch (cause) {
        failure ??= cause;
      }
    });
    for (const { path, stats } of entries) {
      const entryName = path.replaceAll('\\', '/');
      const entry = stats.isFile() ? new ZipDeflate(entryName, { level: 3 }) : new ZipPassThrough(`${entryName}/`);
      zip.add(Object.assign(entry, { os: UNIX, attrs: stats.mode << 16 }));
      if (stats.isFile()) for await (const chunk of createReadStream(join(parent, path))) entry.push(chunk as Buffer);
      entry.push(new Uint8Array(), true);
    }
    zip.end();
    if (failure !== undefined) throw failure;
  } finally {
    closeSync(descriptor);
  }
}
