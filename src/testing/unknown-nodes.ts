import type { Node } from '../compiler/node.js';

/** Of a node whose operator is not here. A package's own kind of subject builds its own expression, and says so in its name. */
export function resemblesSubject({ source, typeName }: Node): boolean {
  return !source.wrapped && /Subject/.test(typeName);
}
