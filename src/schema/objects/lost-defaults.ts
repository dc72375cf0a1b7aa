import { ShohinError } from '../../support/errors.js';
import { isNull } from '../data/document.js';
import { declaredDefaultOf } from '../model/initial-values.js';
import type { DerivedClass, DerivedProperty } from './derived-class.js';
import { ValueReader } from './value-reader.js';
import { writeJson } from './write-json.js';

function isKept({ type, schema }: DerivedProperty, actual: unknown): boolean {
  const declaredDefault = declaredDefaultOf(schema);
  if (!declaredDefault || isNull(declaredDefault)) return true;
  try {
    const wanted = new ValueReader(schema.document.source, 'token').read(type, declaredDefault);
    return writeJson(type, wanted, { allowsNull: true }) === writeJson(type, actual, { allowsNull: true });
  } catch (error) {
    if (error instanceof ShohinError) return false;
    throw error;
  }
}

/** The properties that a new object holds with another value than the schema's default, as it does on the rig. */
export function lostDefaultsOf(derived: DerivedClass): DerivedProperty[] {
  const instance = derived.create();
  return [...derived.properties().values()].filter((property) => !isKept(property, instance[property.name]));
}
