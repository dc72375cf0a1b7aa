import { ShohinError } from '../../support/errors.js';
import { resourceRows } from './metadata-tables.js';

const PE_32_PLUS = 0x20b;
const CLI_DIRECTORY = 14;
const SECTION_HEADER_SIZE = 40;

/** The resources embedded in a .NET assembly, by name. It only reads bytes. */
export function embeddedResources(image: Buffer, file: string): Map<string, Buffer> {
  try {
    return readResources(image);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new ShohinError('bad-assembly', 'this is not a .NET assembly, or it is damaged', { file, cause });
  }
}

/** Fails as a read past the end of a buffer does. */
function expect(condition: boolean): asserts condition {
  if (!condition) throw new RangeError('unexpected bytes');
}

function slice(bytes: Buffer, start: number, length: number): Buffer {
  expect(start + length <= bytes.length);
  return bytes.subarray(start, start + length);
}

function zeroEndedText(bytes: Buffer, start: number): string {
  const end = bytes.indexOf(0, start);
  expect(end >= 0);
  return bytes.toString('utf8', start, end);
}

function readResources(image: Buffer): Map<string, Buffer> {
  const header = image.readUInt32LE(0x3c);
  expect(image.toString('latin1', 0, 2) === 'MZ' && image.toString('latin1', header, header + 4) === 'PE\0\0');
  const optionalHeader = header + 24;
  const sections = optionalHeader + image.readUInt16LE(header + 20);

  /** The bytes that an address and a size, as loaded in memory, stand for. */
  const follow = (from: Buffer, at: number): Buffer => {
    const [address, size] = [from.readUInt32LE(at), from.readUInt32LE(at + 4)];
    for (let index = 0; ; index++) {
      expect(index < image.readUInt16LE(header + 6));
      const section = sections + index * SECTION_HEADER_SIZE;
      const offset = address - image.readUInt32LE(section + 12);
      if (offset < 0 || offset >= image.readUInt32LE(section + 16)) continue;
      return slice(image, image.readUInt32LE(section + 20) + offset, size);
    }
  };

  const directories = optionalHeader + (image.readUInt16LE(optionalHeader) === PE_32_PLUS ? 112 : 96);
  const cliHeader = follow(image, directories + CLI_DIRECTORY * 8);
  const streams = metadataStreams(follow(cliHeader, 8));
  const [tables, strings] = [streams.get('#~') ?? streams.get('#-'), streams.get('#Strings')];
  expect(tables !== undefined && strings !== undefined);
  return new Map(
    resourceRows(tables)
      .filter(({ isEmbedded }) => isEmbedded)
      .map(({ name, offset }) => {
        const all = follow(cliHeader, 24);
        return [zeroEndedText(strings, name), slice(all, offset + 4, all.readUInt32LE(offset))];
      }),
  );
}

function metadataStreams(metadata: Buffer): Map<string, Buffer> {
  expect(metadata.toString('latin1', 0, 4) === 'BSJB');
  const afterVersion = 16 + metadata.readUInt32LE(12);
  const streams = new Map<string, Buffer>();
  let at = afterVersion + 4;
  for (let left = metadata.readUInt16LE(afterVersion + 2); left > 0; left--) {
    const name = zeroEndedText(metadata, at + 8);
    streams.set(name, slice(metadata, metadata.readUInt32LE(at), metadata.readUInt32LE(at + 4)));
    at += 8 + ((name.length + 4) & ~3);
  }
  return streams;
}
