import { badFormat } from '../faults.js';
import type { Type } from '../model/type.js';
import { formatterOf } from './formatter.js';

const PIECE = /\{\{|\}\}|\{(\d+) *(?:, *(-?\d+) *)?(?::([^{}]*))?\}|[^{}]+|[{}]/g;
const MOST_WIDTH = 1_000_000;

type Piece = (values: readonly unknown[]) => string;

/** `String.Format` for values of these types. It throws if the format is broken or asks for a value that is not there. */
export function compositeFormatter(format: string, types: readonly Type[]): Piece {
  const pieces = Array.from(format.matchAll(PIECE), ([text, position, alignment, itemFormat]): Piece => {
    if (text === '{' || text === '}')
      badFormat(format, `has a stray ${text}: an item looks like {0} or {0:F2}, and a brace is written twice`);
    if (position === undefined) {
      const literal = text === '{{' || text === '}}' ? text[0] : text;
      return () => literal;
    }
    const [index, width] = [Number(position), Number(alignment ?? 0)];
    if (index >= types.length)
      badFormat(
        format,
        `asks for {${position}}, but there ${types.length === 1 ? 'is 1 value' : `are ${types.length} values`}`,
      );
    if (Math.abs(width) >= MOST_WIDTH) badFormat(format, `asks for a width of ${MOST_WIDTH} or more`);
    const write = formatterOf(types[index], itemFormat);
    if (width === 0) return (values) => write(values[index]);
    return width > 0
      ? (values) => write(values[index]).padStart(width)
      : (values) => write(values[index]).padEnd(-width);
  });
  return (values) => {
    let text = '';
    for (const piece of pieces) text += piece(values);
    return text;
  };
}
