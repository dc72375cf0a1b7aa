import { zipSync } from 'fflate';

// Writes the least that a .NET assembly with embedded resources consists of, and NuGet packages around such.

const u16 = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const u32 = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
const padded = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);

const [SECTION_ADDRESS, SECTION_OFFSET, CLI_HEADER_SIZE] = [0x2000, 0x200, 72];

export interface Shape {
  is64Bit?: boolean;
  wideStrings?: boolean;
  /** From 2,048 on, the indexes that may point at a method take four bytes. */
  methods?: number;
}

export function assembly(resources: Record<string, string | Buffer>, shape: Shape = {}) {
  const { is64Bit = false, wideStrings = false, methods = 1 } = shape;
  const stringIndex = wideStrings ? u32 : u16;
  let [strings, data] = [Buffer.alloc(wideStrings ? 70_000 : 1), Buffer.alloc(0)];
  const rows = Object.entries(resources).map(([name, content]) => {
    const row = Buffer.concat([u32(data.length, 1), stringIndex(strings.length), u16(0)]);
    strings = Buffer.concat([strings, Buffer.from(`${name}\0`)]);
    data = padded(Buffer.concat([data, u32(Buffer.byteLength(content)), Buffer.from(content)]));
    return row;
  });
  const stringWidth = wideStrings ? 4 : 2;
  const tables = Buffer.concat([
    u32(0),
    Buffer.from([2, 0, Number(wideStrings), 1]),
    // Module, MethodDef, CustomAttribute and ManifestResource are present.
    u32(1 | (1 << 0x06) | (1 << 0x0c), 1 << (0x28 - 32), 0, 0),
    u32(1, methods, 1, rows.length),
    Buffer.alloc(8 + stringWidth + methods * (12 + stringWidth) + (methods < 2048 ? 6 : 8), 0xee),
    ...rows,
  ]);
  const [tableStream, stringStream] = [padded(tables), padded(strings)];
  const streamsAt = 64;
  const metadata = Buffer.concat([
    Buffer.from('BSJB'),
    u32(0x10001, 0, 12),
    Buffer.from('v4.0.30319\0\0'),
    u16(0, 2),
    u32(streamsAt, tableStream.length),
    Buffer.from('#~\0\0'),
    u32(streamsAt + tableStream.length, stringStream.length),
    Buffer.from('#Strings\0\0\0\0'),
    tableStream,
    stringStream,
  ]);
  const dataAddress = SECTION_ADDRESS + CLI_HEADER_SIZE;
  const cliHeader = u32(
    CLI_HEADER_SIZE,
    0x50002,
    dataAddress + data.length,
    metadata.length,
    1,
    0,
    dataAddress,
    data.length,
  );
  const section = Buffer.concat([cliHeader, Buffer.alloc(CLI_HEADER_SIZE - cliHeader.length), data, metadata]);
  return Buffer.concat([headers(section.length, is64Bit), section]);
}

function headers(sectionSize: number, is64Bit: boolean) {
  const bytes = Buffer.alloc(SECTION_OFFSET);
  const [pe, optional, optionalSize] = [0x40, 0x58, is64Bit ? 240 : 224];
  bytes.write('MZ');
  bytes.writeUInt32LE(pe, 0x3c);
  bytes.write('PE', pe);
  bytes.writeUInt16LE(1, pe + 6);
  bytes.writeUInt16LE(optionalSize, pe + 20);
  bytes.writeUInt16LE(is64Bit ? 0x20b : 0x10b, optional);
  u32(SECTION_ADDRESS, CLI_HEADER_SIZE).copy(bytes, optional + optionalSize - 16);
  u32(sectionSize, SECTION_ADDRESS, sectionSize, SECTION_OFFSET).copy(bytes, optional + optionalSize + 8);
  return bytes;
}

/** Its entries are stored as they are, so that a test can alter them. */
export function nupkg(id: string, version: string, entries: Record<string, Buffer>) {
  const nuspec = `<package><metadata><id>${id}</id><version>${version}</version></metadata></package>`;
  return Buffer.from(zipSync({ [`${id}.nuspec`]: Buffer.from(nuspec), ...entries }, { level: 0 }));
}
