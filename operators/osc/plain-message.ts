import { fromJavaScript, toJavaScript, Types, type Type } from '../../src/dotnet/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { encode } from './wire.js';

/** An OSC message as a program writes it. */
export interface PlainMessage {
  readonly address: string;
  readonly args: readonly unknown[];
  /** Without it, the arguments take the types that the reader wants. */
  readonly types?: string;
}

type Encoding = readonly [type: Type, encode: (value: never) => Buffer];

const ENCODINGS: Readonly<Record<string, Encoding>> = {
  i: [Types.Int32, encode.int32],
  h: [Types.Int64, encode.int64],
  f: [Types.Single, encode.float],
  d: [Types.Double, encode.double],
  c: [Types.Char, encode.char],
  s: [Types.String, encode.string],
  S: [Types.String, encode.string],
  t: [Types.DateTimeOffset, encode.time],
  b: [Types.Dynamic, (bytes: Uint8Array): Buffer => encode.blob(Buffer.from(bytes))],
};

export function isPlainMessage(value: unknown): value is PlainMessage {
  const { address, args = [] } = (value ?? {}) as Partial<PlainMessage>;
  return typeof address === 'string' && Array.isArray(args);
}

export function notAMessage(): never {
  throw new ShohinError('bad-value', 'this is no OSC message', {
    hint: "give { address: '/lick', args: [1] }, or a packet's bytes",
  });
}

function tagOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(tagOf).join('')}]`;
  if (value instanceof Uint8Array) return 'b';
  if (typeof value === 'number') return (value | 0) === value ? 'i' : 'f';
  if (typeof value === 'boolean') return value ? 'T' : 'F';
  return value === null ? 'N' : typeof value === 'bigint' ? 'h' : typeof value === 'string' ? 's' : 't';
}

/** The packet for a message, with the type tag `wanted` if it names none of its own. */
export function packetOf({ address, args = [], types }: PlainMessage, wanted?: string): Buffer {
  if (!address.startsWith('/'))
    throw new ShohinError('bad-address', `the OSC address ${address} does not start with /`);
  const typeTag = types ?? wanted ?? args.map(tagOf).join('');
  const tags = [...typeTag.replace(/[[\]]/g, '')];
  const values = args.flat(Infinity);
  if (values.length !== tags.length) {
    const message = `the message to ${address} has ${values.length} arguments, where the type tag ${typeTag} has ${tags.length}`;
    throw new ShohinError('wrong-type-tag', message);
  }
  const parts = tags.flatMap((tag, at) => {
    if (!Object.hasOwn(ENCODINGS, tag)) return [];
    const [type, write] = ENCODINGS[tag];
    return [write(fromJavaScript(type, values[at]) as never)];
  });
  return Buffer.concat([encode.string(address), encode.string(`,${typeTag}`), ...parts]);
}

export const plainArguments = toJavaScript(Types.Object);
