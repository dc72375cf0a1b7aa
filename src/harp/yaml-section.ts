import { createRequire } from 'node:module';
import { ShohinError } from '../support/errors.js';

type Yaml = typeof import('js-yaml');
type Mapping = Map<unknown, unknown>;

const MOST_MERGE_DEPTH = 50;
const MOST_MERGED_KEYS = 1_000_000;
const IDENTIFIER = /^(?!__proto__$)[\p{L}_][\p{L}\p{N}_]*$/u;

interface Source {
  readonly file: string;
  readonly text: string;
  mergedKeys: number;
}

/** Hexadecimal too, as masks are written. NaN for anything else. */
export function numberFrom(text: string): number {
  return /^(0x[\da-f]+|0b[01]+|[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)$/i.test(text) ? Number(text) : NaN;
}

/** A mapping in a device.yml. Scalars stay text until they are asked for, so that a bit may be named `On` or `No`. */
export class Section {
  private readonly entries = new Map<string, unknown>();

  private constructor(
    mapping: Mapping,
    private readonly path: readonly string[],
    private readonly source: Source,
  ) {
    this.merge(mapping, 0);
  }

  static parse(text: string, file: string): Section {
    const yaml = createRequire(import.meta.url)('js-yaml') as Yaml;
    let root: unknown;
    try {
      root = yaml.load(text, { schema: yaml.FAILSAFE_SCHEMA.withTags(yaml.realMapTag), json: true });
    } catch (cause) {
      if (!(cause instanceof yaml.YAMLException)) throw cause;
      const line = (cause.mark?.line ?? 0) + 1;
      throw new ShohinError('bad-device-file', `the YAML is broken: ${cause.reason}`, { file, line, cause });
    }
    if (root instanceof Map) return new Section(root, [], { file, text, mergedKeys: 0 });
    throw new ShohinError('bad-device-file', 'this does not describe a Harp device', { file, line: 1 });
  }

  get name(): string {
    return this.path.at(-1) ?? '';
  }

  get keys(): string[] {
    return [...this.entries.keys()];
  }

  /** Its keys, which name things in a workflow. */
  get names(): string[] {
    return this.keys.map((key) => this.identifier(key, key));
  }

  identifier(text: string, key: string): string {
    if (IDENTIFIER.test(text)) return text;
    throw this.fault(`${JSON.stringify(text)} is not a name: it may have only letters, digits and _`, key);
  }

  isSection(key: string): boolean {
    return this.entries.get(key) instanceof Map;
  }

  section(key: string): Section | undefined {
    const value = this.given(key);
    if (value === undefined) return undefined;
    if (value instanceof Map) return new Section(value, [...this.path, key], this.source);
    throw this.fault(`${key} must be a mapping of names to values`, key);
  }

  /** The mappings under `key`, in the file's order. */
  sections(key: string): Section[] {
    const parent = this.section(key);
    return (parent?.names ?? []).map((name) => {
      const child = parent!.section(name);
      if (child === undefined) throw parent!.fault(`${name} is empty`, name);
      return child;
    });
  }

  text(key: string): string | undefined {
    const value = this.given(key);
    if (value === undefined || typeof value === 'string') return value;
    throw this.fault(`${key} must be one value`, key);
  }

  /** One value, or a list of them. */
  texts(key: string): string[] {
    const value = this.given(key);
    if (!Array.isArray(value)) return this.text(key)?.split(/\s*,\s*/) ?? [];
    if (value.every((item) => typeof item === 'string')) return value;
    throw this.fault(`${key} must be a list of words`, key);
  }

  number(key: string): number | undefined {
    const text = this.text(key);
    if (text === undefined || !Number.isNaN(numberFrom(text))) return text === undefined ? text : numberFrom(text);
    throw this.fault(`${key} must be a number, not ${JSON.stringify(text)}`, key);
  }

  whole(key: string, most: number): number | undefined {
    const value = this.number(key);
    if (value === undefined || (Number.isInteger(value) && value >= 0 && value <= most)) return value;
    throw this.fault(`${key} must be a whole number from 0 to ${most}, not ${value}`, key);
  }

  fault(cause: string, key?: string, hint?: string): ShohinError {
    const { file } = this.source;
    const place = this.path.length === 0 ? '' : `${this.path.join(' > ')}: `;
    return new ShohinError('bad-device-file', place + cause, { file, line: this.lineOf(key), hint });
  }

  private given(key: string): unknown {
    const value = this.entries.get(key);
    return value === '' || value === '~' || value === 'null' ? undefined : value;
  }

  /** Bonsai's generator puts what `<<` brings in its place, so it overrides the keys before it. */
  private merge(mapping: unknown, depth: number): void {
    if (depth > MOST_MERGE_DEPTH || ++this.source.mergedKeys > MOST_MERGED_KEYS) {
      throw this.fault('its merge keys go round in a circle, or bring in too much');
    }
    if (Array.isArray(mapping)) return mapping.forEach((each) => this.merge(each, depth + 1));
    if (!(mapping instanceof Map)) throw this.fault('<< must be followed by an alias of a mapping', '<<');
    this.source.mergedKeys += mapping.size;
    for (const [key, value] of mapping) {
      if (key === '<<') this.merge(value, depth + 1);
      else this.entries.set(String(key), value);
    }
  }

  /** Follows the keys down by their indentation. A key that was merged in leaves it at the mapping's own line. */
  private lineOf(key: string | undefined): number {
    const lines = this.source.text.split(/\r\n?|\n/).map((line) => /^( *)["']?([^\s#"':][^"':]*)["']?:/.exec(line));
    let [found, indent] = [-1, -1];
    for (const wanted of key === undefined ? this.path : [...this.path, key]) {
      const end = lines.findIndex((line, at) => at > found && line !== null && line[1].length <= indent);
      const inside = lines.slice(found + 1, end < 0 ? undefined : end);
      const depth = inside.find((line) => line !== null)?.[1].length;
      const at = inside.findIndex((line) => line !== null && line[1].length === depth && line[2].trim() === wanted);
      if (at < 0) break;
      [found, indent] = [found + 1 + at, depth!];
    }
    return Math.max(found, 0) + 1;
  }
}
