import { plainValueOf } from '../data/document.js';
import { declaredDefaultOf } from '../model/initial-values.js';
import { classesWithin, withoutNull } from '../model/model.js';
import type { ClassModel, JsonScalar, PropertyModel, ScalarName, Shape } from '../model/model.js';

const NUMBERS: readonly ScalarName[] = ['Byte', 'Int32', 'Int64', 'Single', 'Double', 'Decimal'];

export function jsonTypeOf(name: ScalarName): 'number' | 'boolean' | 'string' {
  return NUMBERS.includes(name) ? 'number' : name === 'Boolean' ? 'boolean' : 'string';
}

/** Hand-written schemas have defaults such as "0.2" and "true", which Sgen takes for the number and the boolean. */
function scalarDefault(name: ScalarName, value: unknown): JsonScalar | undefined {
  const text = String(value);
  switch (jsonTypeOf(name)) {
    case 'number':
      return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;
    case 'boolean':
      return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined;
    default:
      return text;
  }
}

function fitted(shape: Shape, value: unknown): unknown {
  const inner = withoutNull(shape);
  if (value === null) return shape.kind === 'nullable' ? null : undefined;
  if (inner.kind === 'any') return value;
  if (inner.kind === 'enum')
    return (
      inner.members.find(({ json }) => json === value) ??
      inner.members.find(({ json }) => String(json) === String(value))
    )?.json;
  if (inner.kind === 'scalar') {
    const scalar = typeof value === 'object' ? undefined : scalarDefault(inner.name, value);
    return scalar !== undefined && inner.literals?.includes(scalar) !== false ? scalar : undefined;
  }
  const wantsList = inner.kind === 'list' || inner.kind === 'tuple';
  return typeof value === 'object' && Array.isArray(value) === wantsList ? value : undefined;
}

/** The plain value that generated code gives a property, unless its type cannot hold that or it would never end. */
export function usableDefaultOf({ shape, schema }: PropertyModel, owner: ClassModel): unknown {
  const declaredDefault = declaredDefaultOf(schema);
  if (!declaredDefault) return undefined;
  const isEmpty =
    declaredDefault.kind === 'scalar' || (declaredDefault.kind === 'list' && declaredDefault.items.length === 0);
  return isEmpty || !classesWithin(shape).has(owner) ? fitted(shape, plainValueOf(declaredDefault)) : undefined;
}
