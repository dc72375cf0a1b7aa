import { arrayOf, defineClass, ilistOf, isAssignable, isDynamic, Types, type Type } from '../../src/dotnet/index.js';

export const Bytes = arrayOf(Types.Byte);

/** Its value is an array of just the segment's bytes. */
export const ByteSegment = defineClass<number[]>({
  name: 'ArraySegment',
  namespace: 'System',
  args: [Types.Byte],
  interfaces: [ilistOf(Types.Byte)],
  members: [
    { name: 'Array', type: Bytes, get: (bytes) => bytes },
    { name: 'Offset', type: Types.Int32, get: () => 0 },
    { name: 'Count', type: Types.Int32, get: (bytes) => bytes.length },
  ],
  is: Array.isArray,
});

export function holdsBytes(type: Type): boolean {
  return isDynamic(type) || isAssignable(type, Bytes) || isAssignable(type, ByteSegment);
}
