import { Boxed, createDictionary, defaultOf, nonNullable, Types } from '../../dotnet/index.js';
import type { Type } from '../../dotnet/index.js';
import type { Initial } from '../model/model.js';
import { derivedClassOf } from './derived-class.js';
import { readScalar } from './read-scalar.js';

function newValue(type: Type, values: ReadonlyMap<string, Initial>): unknown {
  if (type.kind === 'list') return [];
  if (type.kind === 'dictionary') return createDictionary(type.args[0]);
  if (type.kind === 'object') return new Boxed(Types.Object, {});
  const derived = derivedClassOf(type);
  const instance = derived?.createUnlessCircular();
  if (!derived || !instance) return defaultOf(type);
  for (const [key, initial] of values) {
    const property = derived.properties().get(key);
    if (property) instance[property.name] = initialValue(property.type, initial);
  }
  return instance;
}

/** What a property starts as. A default that its type cannot hold is lost, and `lostDefaultsOf` then reports it. */
export function initialValue(type: Type, initial: Initial): unknown {
  if (initial.kind === 'new') return newValue(type, initial.values);
  const value = initial.node.value === null ? undefined : readScalar(nonNullable(type), initial.node, 'token');
  return value ?? defaultOf(type);
}
