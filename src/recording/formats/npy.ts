import { ShohinError } from '../../support/errors.js';
import { MEGABYTE, readBytes } from '../../support/text-file.js';
import type { Reader } from './reader.js';

const MOST_BYTES = 2000 * MEGABYTE;
const MOST_HEADER_BYTES = 4096;
export const NPY_MAGIC = '\x93NUMPY';

type ElementReader = (view: DataView, at: number, isLittleEndian: boolean) => number;

const READERS: Readonly<Record<string, ElementReader>> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

export interface NpyVector {
  readonly length: number;
  at(index: number): number;
}

/** Reads a NumPy file that holds one row or one column of numbers. */
export function readNpyVector(file: string): NpyVector {
  const bytes = readBytes(file, MOST_BYTES);
  const refuse = (message: string): ShohinError => new ShohinError('bad-npy', message, { file });
  if (bytes.length < 12 || bytes.toString('latin1', 0, NPY_MAGIC.length) !== NPY_MAGIC)
    throw refuse('it is not a NumPy file');

  const headerStart = bytes[6] === 1 ? 10 : 12;
  const dataStart = headerStart + bytes.readUIntLE(8, headerStart - 8);
  const header = bytes.toString('latin1', headerStart, Math.min(dataStart, MOST_HEADER_BYTES));
  const [, order, type] = /'descr':\s*'([<>|=]?)([^']*)'/.exec(header) ?? [];
  const shape = /'shape':\s*\(([\d,L ]{0,100})\)/.exec(header)?.[1];
  if (type === undefined || shape === undefined) throw refuse('its header is cut short or damaged');
  if (!Object.hasOwn(READERS, type)) throw refuse(`it holds values of type ${JSON.stringify(type)}, and not numbers`);

  const lengths = (shape.match(/\d+/g) ?? []).map(Number);
  if (lengths.filter((length) => length > 1).length > 1)
    throw refuse(`it has shape (${shape}), and is not one row or column`);
  const length = lengths.reduce((product, factor) => product * factor, 1);
  const size = Number(type[1]);
  const present = Math.max(0, Math.floor((bytes.length - dataStart) / size));
  if (present < length) throw refuse(`it is cut short: it holds ${present} of its ${length} values`);

  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const read = READERS[type];
  return { length, at: (index) => read(view, dataStart + index * size, order !== '>') };
}

/** A camera's times, as some labs keep them. */
export const npyReader: Reader = {
  name: 'a NumPy array',
  recognizes: (source) => source.start.startsWith(NPY_MAGIC),
  async frameTimes({ path }) {
    const { length, at } = readNpyVector(path);
    return { times: new Float64Array(length).map((_, frame) => at(frame)) };
  },
};
