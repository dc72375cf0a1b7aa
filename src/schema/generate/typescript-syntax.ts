import type { EnumModel, JsonScalar, Naming, SchemaModel, Shape } from '../model/model.js';
import { commentLines, stringLiteral } from './code-text.js';
import { jsonTypeOf } from './defaults.js';

export const INDENT = '  ';

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

export function keyText(key: string): string {
  return IDENTIFIER.test(key) && key !== 'new' ? key : stringLiteral(key);
}

export function memberAccess(owner: string, key: string): string {
  return IDENTIFIER.test(key) ? `${owner}.${key}` : `${owner}[${stringLiteral(key)}]`;
}

export function literalText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literalText).join(', ')}]`;
  if (typeof value !== 'object' || value === null)
    return typeof value === 'string' ? stringLiteral(value) : String(value);
  // Only a computed `__proto__` is an ordinary key.
  const entries = Object.entries(value).map(
    ([key, inner]) => `${key === '__proto__' ? `["${key}"]` : keyText(key)}: ${literalText(inner)}`,
  );
  return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`;
}

export function unionText(types: readonly string[]): string {
  return [...new Set(types)].join(' | ') || 'never';
}

export function literalUnion(values: readonly JsonScalar[]): string {
  return unionText(
    values.map((value) => (typeof value === 'number' && !Number.isFinite(value) ? 'number' : literalText(value))),
  );
}

export function docComment(description: string | undefined): string[] {
  // A directive such as @ts-expect-error would count even in a comment.
  const lines = commentLines(description).map((line) =>
    line.replaceAll('*/', '*\\/').replace(/@(?=ts-|internal|jsx)/g, '\\@'),
  );
  return lines.length > 1
    ? ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */']
    : lines.map((line) => `/** ${line} */`);
}

/** How one schema's types are spelled in TypeScript. */
export class TypeScriptSyntax {
  readonly #names: Set<string>;

  constructor(model: SchemaModel) {
    this.#names = new Set([...model.types, ...model.aliases].map((named) => this.nameOf(named)));
  }

  /** No class may be called Object. */
  nameOf({ name }: Naming): string {
    return name === 'Object' ? 'Object_' : name;
  }

  /** A built-in name, which a type of the schema may hide. */
  global(name: string): string {
    return this.#names.has(name) ? `globalThis.${name}` : name;
  }

  typeOf(shape: Shape): string {
    switch (shape.kind) {
      case 'scalar':
        return shape.literals ? literalUnion(shape.literals) : jsonTypeOf(shape.name);
      case 'any':
        return shape.alternatives.length > 0 ? unionText(shape.alternatives.map((one) => this.typeOf(one))) : 'unknown';
      case 'nullable':
        return `${this.typeOf(shape.inner)} | null`;
      case 'list': {
        const item = this.typeOf(shape.item);
        return /[|-]/.test(item) ? `(${item})[]` : `${item}[]`;
      }
      case 'tuple':
        return `[${shape.items.map((item) => this.typeOf(item)).join(', ')}]`;
      case 'dictionary': {
        const keys = shape.key.kind === 'enum' && shape.key.members.every(({ json }) => typeof json !== 'boolean');
        return `{ ${keys ? `[key in ${this.typeOf(shape.key)}]?` : '[key: string]'}: ${this.typeOf(shape.value)} }`;
      }
      default:
        return this.nameOf(shape);
    }
  }

  /** A type of the plain values, so that parsed JSON fits it, and an object that names them. */
  enumDeclaration(model: EnumModel): string[] {
    const name = this.nameOf(model);
    return [
      ...docComment(model.description),
      `export type ${name} = ${literalUnion(model.members.map(({ json }) => json))};`,
      `export const ${name} = {`,
      ...model.members.map((member) => `${INDENT}${keyText(member.name)}: ${literalText(member.json)},`),
      '} as const;',
    ];
  }

  aliasDeclaration(alias: Naming & { readonly shape: Shape }): string[] {
    return [...docComment(alias.description), `export type ${this.nameOf(alias)} = ${this.typeOf(alias.shape)};`];
  }
}
