import { basename, extname } from 'node:path';

const NOT_IN_NAMES = /[^\p{L}\p{Nl}\p{Nd}\p{Mn}\p{Mc}]|[\u{10000}-\u{10ffff}]/gu;

const COMPARISON_NAMES = new Map(
  Object.entries({ '=': 'Eq', '!=': 'Ne', '>': 'Gt', '<': 'Lt', '>=': 'Ge', '<=': 'Le', '~=': 'Approx' }),
);

/** .NET raises one character at a time, so `ß` stays as it is. */
export function raiseFirst(word: string): string {
  const raised = word.charAt(0).toUpperCase();
  return raised.length === 1 ? raised + word.slice(1) : word;
}

/** Always a name that C# and TypeScript allow, or else empty. */
function pascalCase(text: string): string {
  // Unicode's classes take milliseconds to compile, and few schemas need them.
  const [separator, badStart] = /[^ -~]/.test(text) ? [NOT_IN_NAMES, /^[^\p{L}\p{Nl}]/u] : [/[^A-Za-z\d]/, /^\d/];
  const name = text.split(separator).map(raiseFirst).join('');
  return badStart.test(name) ? `_${name}` : name;
}

export function propertyNameOf(key: string): string {
  const spelled = key
    .replace(/["'@?$[\])]/g, '')
    .replaceAll('+', 'plus')
    .replaceAll('*', 'Star')
    .replaceAll('&', 'And');
  return pascalCase(spelled) || 'Property';
}

export function typeNameOf(hint: string): string {
  const spelled = hint.replace(/[[<]/g, ' Of ').replaceAll(',', ' And ');
  return pascalCase(spelled.slice(spelled.lastIndexOf('.') + 1)) || 'Anonymous';
}

export function enumMemberNameOf(text: string): string {
  const spelled = COMPARISON_NAMES.get(text) ?? text.replace(/^-/, 'Minus').replace(/^\+/, 'Plus').replaceAll('"', '');
  return pascalCase(spelled) || (text === '' ? 'Empty' : '_');
}

export function stemOf(file: string): string {
  return basename(file, extname(file));
}

/** `my_lab.v2-notes` gives `MyLab.V2Notes`. */
export function namespaceOf(dotted: string): string {
  return dotted.split('.').map(pascalCase).filter(Boolean).join('.') || 'DataSchema';
}

/** Gives out names, and adds 2, 3… to one that is taken. */
export class NamePool {
  readonly #taken: Set<string>;
  readonly #lastNumbers = new Map<string, number>();

  constructor(reserved: Iterable<string> = []) {
    this.#taken = new Set(reserved);
  }

  take(wanted: string): string {
    let [name, number] = [wanted, this.#lastNumbers.get(wanted) ?? 1];
    while (this.#taken.has(name)) name = wanted + ++number;
    this.#lastNumbers.set(wanted, number);
    this.#taken.add(name);
    return name;
  }
}
