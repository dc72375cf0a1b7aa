import { posix } from 'node:path';
import { gzipSync } from 'node:zlib';
import { unzipSync, type UnzipFileInfo } from 'fflate';
import { childOf, parseXml } from '../../document/xml.js';
import { ShohinError } from '../../support/errors.js';
import { shownPath } from '../../support/paths.js';
import { decodeText, MEGABYTE } from '../../support/text-file.js';
import { requireContained } from '../archive-entry.js';
import { sameName } from '../folders.js';
import { isPackageNamed, MAX_PACKAGE_BYTES, type PackageIdentity } from './nuget-package.js';

const DIRECTORY_RECORD = { signature: 0x02014b50, checksum: 16, name: 46 };

/** A NuGet package, read in memory. Nothing of it is unpacked to disk. */
export class Nupkg {
  /** By path, with the archive's percent escapes undone. */
  private readonly entries = new Map<string, UnzipFileInfo>();

  /** Throws unless the bytes are a sound archive of the package that is asked for. */
  constructor(
    readonly file: string,
    private readonly bytes: Buffer,
    identity: PackageIdentity,
    private readonly shownAs: string = shownPath(file),
  ) {
    this.unzip((entry) => (this.entries.set(unescaped(entry.name), entry), false));
    for (const path of this.entries.keys()) requireContained(path, shownAs);
    const nuspec = [...this.entries.keys()].find((path) => /^[^/]+\.nuspec$/i.test(path));
    if (nuspec === undefined) throw this.fault('this is not a NuGet package: it has no .nuspec');
    const place = `${shownAs}/${nuspec}`;
    const metadata = childOf(parseXml(decodeText(this.read(nuspec), place).replace(/\r\n?/g, '\n'), place), 'metadata');
    const [id, version] = ['id', 'version'].map((name) => childOf(metadata, name)?.text.trim() ?? '');
    if (!isPackageNamed(`${id}.${version}`, identity)) {
      throw this.fault(`this package is ${id} ${version}, not ${identity.id} ${identity.version}`);
    }
  }

  /** The build that Bonsai.config locates, or else the one for the newest .NET Framework, as Bonsai would choose. */
  assemblyEntry(assembly: string, location = ''): string {
    const builds = [...this.entries.keys()]
      .filter((path) => ['dll', 'exe'].some((kind) => sameName(posix.basename(path), `${assembly}.${kind}`)))
      .sort()
      .reverse();
    const located = location.replaceAll('\\', '/').toLowerCase();
    const entry =
      builds.find((path) => located.endsWith(`/${path.toLowerCase()}`)) ??
      [/^lib\/net4/i, /^lib\/netstandard/i, /^lib\//i, /^runtimes\//i].flatMap((kind) =>
        builds.filter((path) => kind.test(path)),
      )[0];
    if (entry === undefined) throw this.fault(`the package has no assembly ${assembly}`);
    return entry;
  }

  read(path: string): Buffer {
    const { name, originalSize } = this.entries.get(path)!;
    if (originalSize > MAX_PACKAGE_BYTES) {
      const message = `${path} is larger than the limit of ${MAX_PACKAGE_BYTES / MEGABYTE} MB`;
      throw new ShohinError('limit', message, { file: this.shownAs });
    }
    const content = Buffer.from(this.unzip((entry) => entry.name === name)[name]);
    if (crc32(content) !== this.recordedChecksum(name)) throw this.fault(`${path} is damaged, or was altered`);
    return content;
  }

  /** fflate neither checks an entry's checksum nor tells it, so it is read from the archive's directory. */
  private recordedChecksum(name: string): number | undefined {
    for (
      let at = this.bytes.lastIndexOf(name);
      at >= DIRECTORY_RECORD.name;
      at = this.bytes.lastIndexOf(name, at - 1)
    ) {
      const record = this.bytes.subarray(at - DIRECTORY_RECORD.name, at);
      const isWholeName = record.readUInt16LE(28) === Buffer.byteLength(name);
      if (record.readUInt32LE(0) === DIRECTORY_RECORD.signature && isWholeName) {
        return record.readUInt32LE(DIRECTORY_RECORD.checksum);
      }
    }
    return undefined;
  }

  private unzip(filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> {
    try {
      return unzipSync(this.bytes, { filter });
    } catch {
      throw this.fault('this is not a NuGet package, or it is damaged');
    }
  }

  private fault(message: string): ShohinError {
    return new ShohinError('bad-package', message, { file: this.shownAs });
  }
}

function unescaped(name: string): string {
  try {
    return decodeURIComponent(name).replaceAll('\\', '/');
  } catch {
    return name;
  }
}

/** Early releases of Node 20 have no zlib.crc32, but a gzip stream ends with the same number. */
function crc32(content: Buffer): number {
  const stream = gzipSync(content, { level: 0 });
  return stream.readUInt32LE(stream.length - 8);
}
