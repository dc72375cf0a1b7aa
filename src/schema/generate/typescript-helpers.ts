import type { TypeScriptSyntax } from './typescript-syntax.js';

/** What generated classes call. They use nothing newer than ES5, so that they compile under any `target` and `lib`. */
function helpersOf(syntax: TypeScriptSyntax): Record<string, string> {
  const [array, error] = [syntax.global('Array'), syntax.global('TypeError')];
  return {
    fieldsOf: `function fieldsOf(data: unknown): Fields_ {
  if (typeof data !== "object" || data === null || ${array}.isArray(data)) throw new ${error}("expected an object");
  const fields: Fields_ = Object.create(null);
  for (const key of Object.keys(data)) fields[key] = (data as Fields_)[key];
  return fields;
}`,
    itemsOf: `function itemsOf(data: unknown): unknown[] {
  if (!${array}.isArray(data)) throw new ${error}("expected an array");
  return data;
}`,
    mapValues: `function mapValues<T>(data: unknown, convert: (value: unknown) => T): { [key: string]: T } {
  const fields = fieldsOf(data);
  const result = {};
  for (const key of Object.keys(fields)) put(result, key, convert(fields[key]));
  return result;
}`,
    plain: `function plain(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (${array}.isArray(value)) return value.map(plain);
  const { toJSON } = value as Fields_;
  return typeof toJSON === "function" ? toJSON.call(value) : mapValues(value, plain);
}`,
    put: `function put(target: object, key: string, value: unknown): void {
  if (value !== undefined) Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}`,
  };
}

/** The helpers that the code calls, and those that they call. */
export function helpersFor(code: string, syntax: TypeScriptSyntax): string[][] {
  const helpers = Object.entries(helpersOf(syntax));
  const withoutText = code.replace(/\/\*\*[^]*?\*\/|"(?:[^"\\]|\\.)*"/g, '');
  const used = new Set([withoutText]);
  for (const text of used)
    for (const [name, helper] of helpers) if (new RegExp(`\\b${name}\\(`).test(text)) used.add(helper);
  const blocks = helpers.filter(([, helper]) => used.has(helper)).map(([, helper]) => helper.split('\n'));
  return withoutText.includes('Fields_') ? [['type Fields_ = { [key: string]: unknown };'], ...blocks] : blocks;
}
