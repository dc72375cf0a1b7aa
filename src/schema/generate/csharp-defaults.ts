import { jsonTextOf, plainValueOf } from '../data/document.js';
import { declaredDefaultOf } from '../model/initial-values.js';
import { scalarsIn, withoutNull } from '../model/model.js';
import type { ClassModel, PropertyModel, Shape } from '../model/model.js';
import { compileSchema } from '../validation/compile-schema.js';
import { stringLiteral } from './code-text.js';
import { scalarTypeOf, SYSTEM, typeOf } from './csharp-syntax.js';
import { usableDefaultOf } from './defaults.js';

const FRACTION_TYPES = new Map([
  ['float', { suffix: 'f', most: 3.4028235e38 }],
  ['double', { suffix: 'd', most: Number.MAX_VALUE }],
  ['decimal', { suffix: 'm', most: 7.9e28 }],
]);

const INTEGER_RANGES = new Map([
  ['byte', [0n, 256n]],
  ['int', [-(2n ** 31n), 2n ** 31n]],
  ['long', [-(2n ** 63n), 2n ** 63n]],
  ['ulong', [0n, 2n ** 64n]],
]);

/** The converter that a property needs, where System.Text.Json by itself would refuse a valid value. */
export function converterOf(shape: Shape): string | undefined {
  const [scalar] = scalarsIn(shape);
  const needsOne = scalar && (scalar.bounds !== undefined || /TimeSpan|DateTimeOffset/.test(scalarTypeOf(scalar)));
  return needsOne ? (scalar.format === 'time-span' ? 'TimeSpanValues_' : 'Values_') : undefined;
}

function numberText(type: string, value: number, written: string): string | undefined {
  const fraction = FRACTION_TYPES.get(type);
  const digits = /^-?\d+(\.\d+)?$/.test(written) ? written : String(value);
  if (fraction) return Math.abs(value) <= fraction.most ? digits + fraction.suffix : undefined;
  if (!Number.isInteger(value)) return undefined;
  const whole = BigInt(/^-?\d+$/.test(written) ? written : value);
  const range = INTEGER_RANGES.get(type);
  if (!range) return `${SYSTEM}.Numerics.BigInteger.Parse("${whole}")`;
  return whole >= range[0] && whole < range[1] ? String(whole) : undefined;
}

/** The expression for a property's default, unless the schema itself does not allow that value. */
export function defaultText(property: PropertyModel, owner: ClassModel, namespace: string): string | undefined {
  const value = usableDefaultOf(property, owner);
  if (value === undefined || value === null) return undefined;
  const inner = withoutNull(property.shape);
  if (inner.kind === 'enum') {
    return `global::${namespace}.${inner.name}.${inner.members.find(({ json }) => json === value)!.name}`;
  }
  const [type, declared] = [typeOf(inner), declaredDefaultOf(property.schema)!];
  if (inner.kind === 'scalar' && declared.kind === 'scalar') {
    if (typeof value === 'number') return numberText(type, value, declared.text);
    if (type === 'bool') return String(value);
    if (type === 'string') return stringLiteral(value as string);
  }
  const json = jsonTextOf(declared);
  if (inner.kind !== 'any' && inner.kind !== 'class' && (json === '[]' || json === '{}')) return 'new()';
  // It is read each time that an object is made, so it must not throw.
  const check = inner.kind === 'any' ? undefined : compileSchema(property.schema, { formats: true });
  return check?.(plainValueOf(declared)).length ? undefined : `new Values_<${type}>().Parse(${stringLiteral(json)})`;
}
