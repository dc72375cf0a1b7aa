// The values of Open Sound Control 1.0 as bytes.
import { ShohinError } from '../../src/support/errors.js';
import { DateTimeOffset, TICKS, type Long } from '../../src/dotnet/index.js';
import { narrow } from '../../src/dotnet/values/long.js';

const TICKS_AT_1900 = 599_266_080_000_000_000n;
const TICKS_PER_SECOND = BigInt(TICKS.second);

export function badPacket(cause: string): never {
  throw new ShohinError('bad-osc-packet', `the OSC packet is not valid: ${cause}`);
}

const paddingAfter = (length: number): number => -length & 3;

export class PacketReader {
  /** Bonsai follows a blob with `length % 4` zeros, where the standard fills up to a multiple of four. */
  blobPadding: 'standard' | 'bonsai' = 'standard';

  constructor(
    private readonly bytes: Buffer,
    public offset = 0,
  ) {}

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  take(length: number): Buffer {
    if (length < 0 || length > this.remaining) badPacket('it ends too soon');
    return this.bytes.subarray(this.offset, (this.offset += length));
  }

  int32(): number {
    return this.take(4).readInt32BE();
  }

  int64(): Long {
    return narrow(this.take(8).readBigInt64BE());
  }

  float(): number {
    return this.take(4).readFloatBE();
  }

  double(): number {
    return this.take(8).readDoubleBE();
  }

  /** Bonsai puts a character in the first of its four bytes, and the standard in the last. */
  char(): string {
    const bytes = this.take(4);
    return String.fromCharCode(bytes[0] || bytes[3]);
  }

  string(): string {
    const length = this.bytes.indexOf(0, this.offset) - this.offset;
    if (length < 0) badPacket('a string has no end');
    return this.take(length + 1 + paddingAfter(length + 1)).toString('utf8', 0, length);
  }

  blob(): number[] {
    const bytes = this.take(this.int32());
    this.offset += this.blobPadding === 'standard' ? paddingAfter(bytes.length) : bytes.length % 4;
    return Array.from(bytes);
  }

  time(): DateTimeOffset {
    const fixedPoint = this.take(8).readBigUInt64BE();
    return DateTimeOffset.fromUtcTicks(TICKS_AT_1900 + ((fixedPoint * TICKS_PER_SECOND + (1n << 31n)) >> 32n));
  }
}

function sized(size: number, write: (bytes: Buffer) => unknown): Buffer {
  const bytes = Buffer.alloc(size);
  write(bytes);
  return bytes;
}

const padded = (bytes: Buffer): Buffer => Buffer.concat([bytes], bytes.length + paddingAfter(bytes.length));

export const encode = {
  int32: (value: number): Buffer => sized(4, (bytes) => bytes.writeInt32BE(value | 0)),
  int64: (value: Long): Buffer => sized(8, (bytes) => bytes.writeBigInt64BE(BigInt.asIntN(64, BigInt(value)))),
  float: (value: number): Buffer => sized(4, (bytes) => bytes.writeFloatBE(value)),
  double: (value: number): Buffer => sized(8, (bytes) => bytes.writeDoubleBE(value)),
  char: (value: string): Buffer => padded(Buffer.from(value < '\x80' ? value : '?')),
  string: (value: string): Buffer => padded(Buffer.from(`${value}\0`)),
  blob: (value: Buffer): Buffer => Buffer.concat([encode.int32(value.length), padded(value)]),
  time: ({ utcTicks }: DateTimeOffset): Buffer => encode.int64(((utcTicks - TICKS_AT_1900) << 32n) / TICKS_PER_SECOND),
};
