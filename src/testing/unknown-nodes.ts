import { isAbsentIncludedSink, isAbsentSink } from '../../operators/absent/sinks.js';
import type { Node } from '../compiler/node.js';

// What can be told of a node whose operator is not here.

/** A package's own kind of subject builds its own expression, and says so in its name. */
export function resemblesSubject({ source, typeName }: Node): boolean {
  return !source.wrapped && source.graph === undefined && /Subject/.test(typeName);
}

/** Whether it is known to give its input on, unchanged. */
export function isSink({ definition, source, role, values }: Node): boolean {
  if (role?.kind === 'include') return isAbsentIncludedSink(values[role.pathProperty] as string);
  return definition === undefined ? source.type !== undefined && isAbsentSink(source.type) : definition.kind === 'sink';
}
