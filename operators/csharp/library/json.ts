// Reading JSON, as Json.NET does.
import type { Instance } from '../../../src/csharp/running/instances.js';
import type { Linker } from '../../../src/csharp/running/linker.js';
import { assign, construct } from '../../../src/csharp/running/plain-data.js';
import { constructorsFor } from '../../../src/csharp/symbols/lookup.js';
import { callableOf, type ScriptSite } from '../../../src/csharp/symbols/members.js';
import { cannotRun, present, raise, ScriptException } from '../../../src/dotnet/framework/exceptions.js';
import { HashTable, keysOf } from '../../../src/dotnet/framework/hash-table.js';
import {
  declareClass,
  forEach,
  inRun,
  staticClass,
  type FrameworkClass,
  type Members,
} from '../../../src/dotnet/framework/index.js';
import {
  canBeNull,
  enumerableOf,
  formatterOf,
  keyValuePairOf,
  nonNullable,
  parseText,
  Types,
  type Type,
} from '../../../src/dotnet/index.js';
import { isNull, SourceText, type DataNode } from '../../../src/schema/data/document.js';
import { parseJson } from '../../../src/schema/data/parse-json.js';
import { derivedClassOf } from '../../../src/schema/objects/derived-class.js';
import { ValueReader } from '../../../src/schema/objects/value-reader.js';
import { ShohinError } from '../../../src/support/errors.js';
import { argumentOf, textOf } from '../attributes.js';
import { settingsOf, type Setting } from '../saved-values.js';

const JsonException = declareClass('Newtonsoft.Json.JsonException', { parts: () => ({ base: Types.Exception }) });

/** A fault in a document is an exception that a script may catch. */
export function reading<Value>(exception: Type, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ShohinError) || /^(limit|script-)/.test(error.code)) throw error;
    throw new ScriptException(
      exception,
      error.line === undefined ? error.message : `${error.message}, at line ${error.line}`,
    );
  }
}

/** A part of a document. It is a JObject, a JArray or a JValue, by its node's kind. */
class Token implements Iterable<unknown> {
  constructor(
    readonly source: SourceText,
    readonly node: DataNode,
  ) {}

  static parse(text: string | null): Token | null {
    const source = new SourceText(present(text, 'json'));
    const { root } = reading(JsonException.of(), () => parseJson(source, { loose: true }));
    return root ? new Token(source, root) : null;
  }

  get count(): number {
    return this.node.kind === 'list' ? this.node.items.length : this.node.kind === 'map' ? this.node.entries.size : 0;
  }

  at(key: string | number): Token | null {
    const { node, source } = this;
    if (node.kind === 'scalar' || (node.kind === 'map') !== (typeof key === 'string'))
      raise('InvalidOperationException', `Cannot access child value ${key}.`);
    const child =
      node.kind === 'map'
        ? node.entries.get(key as string)?.node
        : (node.items[key as number] ?? raise('ArgumentOutOfRangeException', undefined, 'index'));
    return child ? new Token(source, child) : null;
  }

  *[Symbol.iterator](): Iterator<unknown> {
    const { node } = this;
    if (node.kind === 'map') for (const Key of node.entries.keys()) yield { Key, Value: this.at(Key) };
    else for (let index = 0; index < this.count; index++) yield this.at(index);
  }

  toString(): string {
    if (this.node.kind !== 'scalar') return cannotRun('writing a JSON object or array as text');
    const { value, text } = this.node;
    if (typeof value === 'string')
      return /^\d{4}-\d\d-\d\dT/.test(value) ? cannotRun('writing a JSON date as text') : value;
    if (value === null) return '';
    return /^-?\d+$/.test(text) ? text : formatterOf(typeof value === 'boolean' ? Types.Boolean : Types.Double)(value);
  }
}

function keyOf({ variable }: Setting): string | undefined {
  const { attributes } = variable.declared;
  if (attributes.some(({ name }) => /^(JsonConverter|JsonExtensionData|JsonRequired|DataMember)$/.test(name)))
    cannotRun(`reading ${variable.name}, with its attributes, from JSON`);
  if (attributes.some(({ name }) => name === 'JsonIgnore')) return undefined;
  return textOf(variable.where, argumentOf(attributes, 'JsonProperty', 'PropertyName')) ?? variable.name;
}

const canBeFilled = ({ kind, valueType }: Type): boolean =>
  !valueType && ['list', 'dictionary', 'class'].includes(kind);

function readObject(linker: Linker, type: Type, token: Token, existing: unknown): Instance {
  const { program } = linker;
  if (token.node.kind !== 'map')
    throw new ScriptException(JsonException.of(), `Cannot deserialize the JSON value into type '${type.fullName}'.`);
  if (!constructorsFor(program, type).some(({ parameters }) => parameters.length === 0))
    cannotRun(`reading ${type.name}, whose constructors all take values, from JSON`);
  const self = (type.valueType ? undefined : (existing as Instance | null)) ?? construct(linker, type);
  const settings = settingsOf(program, type);
  for (const key of token.node.entries.keys()) {
    const setting =
      settings.find((each) => keyOf(each) === key) ??
      settings.find((each) => keyOf(each)?.toLowerCase() === key.toLowerCase());
    if (setting === undefined || (!setting.canBeSet && !canBeFilled(setting.type))) continue;
    const { variable, owner } = setting;
    const getter = variable.accessors.get && linker.routine(callableOf(variable.accessors.get, owner));
    const old =
      setting.type.valueType || setting.type.kind === 'string' ? null : getter ? getter(self) : self[variable.key!];
    const value = readToken(linker, setting.type, token.at(key), old);
    if (setting.canBeSet && (value !== old || old === null)) assign(linker, owner, variable, self, value);
  }
  return self;
}

/** A list, a dictionary or an object that is there already is filled, and not replaced. */
function readToken(linker: Linker, declared: Type, token: Token | null, existing: unknown = null): unknown {
  const type = nonNullable(declared);
  if (type.definition.startsWith('Newtonsoft.Json.Linq.')) return token;
  if (token === null || isNull(token.node)) {
    if (canBeNull(declared)) return null;
    throw new ScriptException(JsonException.of(), `Error converting value {null} to type '${type.fullName}'.`);
  }
  const { node, source } = token;
  const [first, second] = type.args;
  if (node.kind === 'list' && ['array', 'list', 'enumerable'].includes(type.kind)) {
    const items = type.kind === 'list' && Array.isArray(existing) ? existing : [];
    for (const item of token) items.push(readToken(linker, first, item as Token));
    return items;
  }
  if (node.kind === 'map' && type.kind === 'dictionary') {
    const table = existing instanceof Map ? existing : new HashTable(keysOf(first));
    for (const key of node.entries.keys()) table.set(parseText(first, key), readToken(linker, second, token.at(key)));
    return table;
  }
  const own = linker.program.classOf(type);
  if (own !== undefined && own.kind !== 'enum' && !own.extended) return readObject(linker, type, token, existing);
  if (type.kind === 'enum' && node.kind === 'scalar' && own !== undefined) {
    const named = type.traits.enumeration!.members.find(([name]) => name.toLowerCase() === node.text.toLowerCase());
    return named?.[1] ?? readToken(linker, type.traits.enumeration!.underlying, token);
  }
  if (
    (type.kind === 'class' && !derivedClassOf(type) && type !== Types.Guid) ||
    (type.kind === 'object' && node.kind !== 'scalar')
  )
    cannotRun(`reading ${type.name} from JSON`);
  return reading(JsonException.of(), () =>
    new ValueReader(source, 'json', {}).read(declared, node, existing ?? undefined),
  );
}

/** `find` gives the token to be read from the member's arguments. */
const converting = (find: (...args: never[]) => Token | null, type?: Type): Members[string] =>
  inRun(
    (_, { T }, site) =>
      (...args) =>
        readToken((site as ScriptSite).linker, type ?? T, find(...args)),
  );

const ofKind = (kind: DataNode['kind']) => (text: string) => {
  const token = Token.parse(text);
  if (token?.node.kind === kind) return token;
  throw new ScriptException(JsonException.of(), `The JSON text is not ${kind === 'map' ? 'an object' : 'an array'}.`);
};

const JToken: FrameworkClass = declareClass('Newtonsoft.Json.Linq.JToken', {
  parts: () => ({ is: (value) => value instanceof Token, toText: String }),
  members: () => ({
    'static JToken Parse(string json)': Token.parse,
    ...forEach(['string', 'int'], (key) => ({
      [`JToken this(${key} key)`]: (token: Token, at: string) => token.at(at),
      [`T Value<T>(${key} key)`]: converting((token: Token, at: string) => token.at(at)),
    })),
    'T Value<T>()': converting((token: Token) => token),
    'T ToObject<T>()': converting((token: Token) => token),
    'bool HasValues': (token: Token) => token.count > 0,
    ...forEach([Types.Boolean, Types.Int32, Types.Int64, Types.Single, Types.Double, Types.String], (type) => ({
      [`static ${type.name} op_Explicit(JToken value)`]: converting((token: Token) => token, type),
    })),
  }),
});

const container = (name: string, kind: DataNode['kind'], item: () => Type, more: Members): FrameworkClass =>
  declareClass(`Newtonsoft.Json.Linq.${name}`, {
    parts: () => ({
      base: JToken.of(),
      interfaces: [enumerableOf(item())],
      is: (value) => value instanceof Token && value.node.kind === kind,
    }),
    members: () => ({
      [`static ${name} Parse(string json)`]: ofKind(kind),
      'int Count': (token: Token) => token.count,
      ...more,
    }),
  });

export const jsonClasses: readonly FrameworkClass[] = [
  JsonException,
  JToken,
  container('JArray', 'list', () => JToken.of(), {}),
  container('JObject', 'map', () => keyValuePairOf(Types.String, JToken.of()), {
    'bool ContainsKey(string propertyName)': (token: Token, key: string) => token.at(key) !== null,
  }),
  staticClass('Newtonsoft.Json.JsonConvert', () => ({
    'static T DeserializeObject<T>(string value)': converting(Token.parse),
  })),
];
