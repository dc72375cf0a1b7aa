import { formatterOf, nonNullable, type Type } from './index.js';

/** A value as a person would want to see it: .NET's text, except that a list shows its items and not its type. */
export function showValue(type: Type, value: unknown): string {
  if (value === null || value === undefined) return '';
  const plain = nonNullable(type);
  if (Array.isArray(value) && (plain.kind === 'array' || plain.kind === 'list')) {
    return value.map((item) => showValue(plain.args[0], item)).join(',');
  }
  return formatterOf(type)(value);
}
