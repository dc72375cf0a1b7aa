import { StringDecoder } from 'node:string_decoder';

type Decode = (bytes?: Buffer) => string;

const REPLACEMENT = 0xfffd;

function utf8(): Decode {
  const decoder = new StringDecoder('utf8');
  return (bytes) => (bytes === undefined ? decoder.end() : decoder.write(bytes));
}

function utf16(encoding: string): Decode {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

function utf32(read: 'readUInt32LE' | 'readUInt32BE'): Decode {
  let rest: Buffer = Buffer.alloc(0);
  return (bytes) => {
    if (bytes === undefined) return rest.length > 0 ? String.fromCodePoint(REPLACEMENT) : '';
    let text = '';
    let offset = 0;
    for (rest = Buffer.concat([rest, bytes]); offset + 4 <= rest.length; offset += 4) {
      const point = rest[read](offset);
      text += String.fromCodePoint(point <= 0x10ffff ? point : REPLACEMENT);
    }
    rest = rest.subarray(offset);
    return text;
  };
}

const MARKS: readonly (readonly [mark: readonly number[], create: () => Decode])[] = [
  [[0xef, 0xbb, 0xbf], utf8],
  [[0xff, 0xfe, 0, 0], () => utf32('readUInt32LE')],
  [[0, 0, 0xfe, 0xff], () => utf32('readUInt32BE')],
  [[0xff, 0xfe], () => utf16('utf-16le')],
  [[0xfe, 0xff], () => utf16('utf-16be')],
  [[], utf8],
];

/** As .NET reads text: a byte-order mark decides, all else is UTF-8, and bad bytes become U+FFFD. */
export class MarkedTextDecoder {
  private decodeRest: Decode | undefined;

  /** Takes the next bytes, or none at the end. */
  decode(bytes?: Buffer): string {
    if (this.decodeRest !== undefined) return this.decodeRest(bytes);
    const [mark, create] = MARKS.find(([start]) => start.every((byte, index) => bytes?.[index] === byte))!;
    this.decodeRest = create();
    return this.decodeRest(bytes?.subarray(mark.length));
  }
}

/** Whether the text shows that its file was in a code page, or in UTF-16 with no mark. */
export function looksMisread(text: string): boolean {
  return text.includes('\uFFFD') || text.includes('\0');
}
