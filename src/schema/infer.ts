import { ShohinError } from '../support/errors.js';
import type { DataNode, ScalarNode } from './data/document.js';
import { parseDocument, readDocument, sourceOfValue } from './data/read-document.js';
import { NamePool, typeNameOf } from './model/names.js';

/** A JSON Schema as plain data. */
export type JsonSchema = { [keyword: string]: unknown };

export interface InferOptions {
  /** The root's title, which names its class. */
  readonly title?: string;
}

/** Each is narrower than what validation takes, so that the samples always pass. */
const FORMATS: Readonly<Record<string, (text: string) => boolean>> = {
  'date-time': (text) =>
    /^.{10}T([01]\d|2[0-3])(:[0-5]\d){2}(\.\d+)?(Z|[+-](0\d|1[0-3]):[0-5]\d)?$/.test(text) && isDate(text.slice(0, 10)),
  date: isDate,
  duration: (text) =>
    /^(P(\d+D|(\d+D)?T(?=.)(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)|(\d+\.)?([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,7})?)$/.test(
      text,
    ),
  uuid: (text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text),
};

function isDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
}

function stringSchema(nodes: readonly ScalarNode[]): JsonSchema {
  const format = Object.keys(FORMATS).find((name) => nodes.every(({ text }) => FORMATS[name](text)));
  return { type: 'string', ...(format && { format }) };
}

/** `2.0` is written as a number that may have a fraction. */
function numberSchema(nodes: readonly ScalarNode[]): JsonSchema {
  if (nodes.some(({ text, value }) => !Number.isInteger(value) || /^[^x]*[.e]/i.test(text))) return { type: 'number' };
  const isWide = nodes.some(({ value }) => value !== ((value as number) | 0));
  return { type: 'integer', ...(isWide && { format: 'int64' }) };
}

function singular(name: string): string {
  return /[^su]s$/.test(name) ? name.replace(/ies$/, 'y').replace(/(?<=x|ch|sh|ss)es$|s$/, '') : `${name} item`;
}

class Inference {
  readonly definitions = new Map<string, JsonSchema>();
  readonly #namesByContent = new Map<string, string>();
  readonly #names: NamePool;

  constructor(title: string | undefined) {
    this.#names = new NamePool(title === undefined ? [] : [typeNameOf(title)]);
  }

  /** The schema of all the values seen at one place. An object gets a definition, unless it is the root. */
  schemaOf(nodes: readonly DataNode[], name: string, isRoot: boolean = false): JsonSchema {
    const scalars = nodes.filter((node) => node.kind === 'scalar');
    const ofType = (type: string): ScalarNode[] => scalars.filter(({ value }) => typeof value === type);
    const [strings, numbers] = [ofType('string'), ofType('number')];
    const lists = nodes.filter((node) => node.kind === 'list');
    const maps = nodes.filter((node) => node.kind === 'map');
    const object = maps.length > 0 && this.#objectSchema(maps);
    const options = [
      object && (isRoot || !object.properties ? object : this.#define(name, object)),
      lists.length > 0 &&
        this.#listSchema(
          lists.flatMap(({ items }) => items),
          name,
        ),
      strings.length > 0 && stringSchema(strings),
      numbers.length > 0 && numberSchema(numbers),
      ofType('boolean').length > 0 && { type: 'boolean' },
    ].filter((option) => option !== false);
    // Null alone says nothing of what else may come.
    if (options.length === 0) return {};
    if (!scalars.some(({ value }) => value === null)) return options.length === 1 ? options[0] : { anyOf: options };
    const [only] = options;
    return options.length === 1 && only.type
      ? { ...only, type: [only.type, 'null'] }
      : { anyOf: [...options, { type: 'null' }] };
  }

  #listSchema(items: readonly DataNode[], name: string): JsonSchema {
    return { type: 'array', ...(items.length > 0 && { items: this.schemaOf(items, singular(name)) }) };
  }

  #objectSchema(maps: readonly Extract<DataNode, { kind: 'map' }>[]): JsonSchema {
    const seen = new Map<string, DataNode[]>();
    for (const { entries } of maps) {
      for (const [key, { node }] of entries) (seen.get(key) ?? seen.set(key, []).get(key)!).push(node);
    }
    if (seen.size === 0) return { type: 'object' };
    const properties = Object.fromEntries(Array.from(seen, ([key, nodes]) => [key, this.schemaOf(nodes, key)]));
    const required = [...seen.keys()].filter((key) => seen.get(key)!.length === maps.length);
    return { type: 'object', properties, ...(required.length > 0 && { required }) };
  }

  /** Objects of the same shape share a definition. */
  #define(hint: string, schema: JsonSchema): JsonSchema {
    const content = JSON.stringify(schema);
    const name = this.#namesByContent.get(content) ?? this.#names.take(typeNameOf(hint));
    this.#namesByContent.set(content, name);
    this.definitions.set(name, schema);
    return { $ref: `#/definitions/${encodeURIComponent(name)}` };
  }
}

function inferFromNodes(samples: readonly DataNode[], { title }: InferOptions): JsonSchema {
  if (samples.length === 0) throw new ShohinError('usage', 'a schema cannot be inferred from no samples');
  const inference = new Inference(title);
  const root = inference.schemaOf(samples, title ?? 'items', true);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    ...(title !== undefined && { title }),
    ...root,
    ...(inference.definitions.size > 0 && { definitions: Object.fromEntries(inference.definitions) }),
  };
}

/** A schema that all the samples fit. A key is required if every sample has it. */
export function infer(samples: readonly unknown[], options: InferOptions = {}): JsonSchema {
  const nodes = samples.map((sample) => parseDocument(sourceOfValue(sample, 'sample'), { format: 'json' }).root);
  return inferFromNodes(nodes, options);
}

/** The same for JSON or YAML files. */
export function inferFromFiles(paths: readonly string[], options: InferOptions = {}): JsonSchema {
  return inferFromNodes(
    paths.map((path) => readDocument(path).root),
    options,
  );
}
