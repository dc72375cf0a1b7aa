import { NPY_MAGIC } from '../formats/npy.js';

const ALIGNMENT = 64;

/** What comes before the values in a NumPy file of Float32 with this shape, the last index varying fastest. */
export function npyHeader(shape: readonly number[]): Buffer {
  const start = Buffer.from(`${NPY_MAGIC}\x01\x00\x00\x00`, 'latin1');
  const text = `{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const length = Math.ceil((start.length + text.length + 1) / ALIGNMENT) * ALIGNMENT - start.length;
  start.writeUInt16LE(length, start.length - 2);
  return Buffer.concat([start, Buffer.from(`${text.padEnd(length - 1)}\n`)]);
}
