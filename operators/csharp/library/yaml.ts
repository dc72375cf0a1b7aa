// Reading a schema's classes from YAML, in the way that labs did before Sgen had an operator for it.
import { cannotRun, ScriptException } from '../../../src/dotnet/framework/exceptions.js';
import { declareClass, forEach, staticClass, typed, type FrameworkClass } from '../../../src/dotnet/framework/index.js';
import { Types, type Type } from '../../../src/dotnet/index.js';
import { SourceText } from '../../../src/schema/data/document.js';
import { parseYaml } from '../../../src/schema/data/parse-yaml.js';
import { derivedClassOf } from '../../../src/schema/objects/derived-class.js';
import { ValueReader } from '../../../src/schema/objects/value-reader.js';
import type { TextReader } from './files.js';
import { reading } from './json.js';

type Naming = (key: string) => string;

interface Settings {
  naming: Naming;
  ignoresUnknownKeys: boolean;
}

interface Parser {
  readonly text: string;
  readonly merges: boolean;
}

const YamlException = declareClass('YamlDotNet.Core.YamlException', { parts: () => ({ base: Types.Exception }) });

const joined: Naming = (key) => key.replace(/[_-]([a-z])/gi, (_, letter: string) => letter.toUpperCase());

const NAMINGS: Readonly<Record<string, Naming>> = {
  Null: (key) => key,
  CamelCase: (key) => joined(key).replace(/^./, (first) => first.toLowerCase()),
  PascalCase: (key) => joined(key).replace(/^./, (first) => first.toUpperCase()),
  Underscored: (key) => key.replace(/(?<=.)[A-Z]/g, '_$&').toLowerCase(),
};

/** The schemas' reader takes the schema's own keys, and tells a union's members apart, which YamlDotNet alone does not. */
function checkReadable(type: Type, naming: Naming, seen = new Set<string>()): void {
  if (type.kind !== 'class') return type.args.forEach((arg) => checkReadable(arg, naming, seen));
  const derived = derivedClassOf(type) ?? cannotRun(`reading ${type.name}, which no schema gives, from YAML`);
  if (seen.has(type.fullName)) return;
  seen.add(type.fullName);
  if (derived.taggedLineage().length > 0) cannotRun(`reading the union ${type.name} from YAML in a script`);
  for (const [key, property] of derived.properties()) {
    if (naming(key) !== key) cannotRun(`a naming convention that changes the key ${key}`);
    checkReadable(property.type, naming, seen);
  }
}

function deserialize(type: Type, { naming, ignoresUnknownKeys }: Settings, { text, merges }: Parser): unknown {
  checkReadable(type, naming);
  if (!merges && /^[\s-]*<<\s*:/m.test(text)) cannotRun('a merge key with no MergingParser');
  const source = new SourceText(text);
  const reader = new ValueReader(source, 'yaml', {
    object(node, _keys, _declared, actual) {
      const unknown = ignoresUnknownKeys
        ? undefined
        : [...node.entries.keys()].find((key) => !actual.properties().has(key));
      if (unknown !== undefined)
        throw new ScriptException(
          YamlException.of(),
          `Property '${unknown}' not found on type '${actual.type.fullName}'.`,
        );
    },
  });
  return reading(YamlException.of(), () => {
    const { root } = parseYaml(source, { mergeOverrides: true });
    return root ? reader.read(type, root) : null;
  });
}

const IParser = declareClass('YamlDotNet.Core.IParser');
const parserOf = (reader: TextReader): Parser => ({ text: reader.readToEnd(), merges: false });
const parts = (): { interfaces: Type[] } => ({ interfaces: [IParser.of()] });

export const yamlClasses: readonly FrameworkClass[] = [
  YamlException,
  IParser,
  declareClass('YamlDotNet.Core.Parser', { parts, members: () => ({ 'new(TextReader input)': parserOf }) }),
  declareClass('YamlDotNet.Core.MergingParser', {
    parts,
    members: () => ({ 'new(IParser innerParser)': ({ text }: Parser) => ({ text, merges: true }) }),
  }),
  declareClass('YamlDotNet.Serialization.INamingConvention'),
  ...Object.entries(NAMINGS).map(([name, naming]) =>
    staticClass(`YamlDotNet.Serialization.NamingConventions.${name}NamingConvention`, () => ({
      'static INamingConvention Instance': () => naming,
    })),
  ),
  staticClass('YamlDotNet.Serialization.DeserializerBuilder', () => ({
    'new()': (): Settings => ({ naming: NAMINGS.Null, ignoresUnknownKeys: false }),
    'DeserializerBuilder WithNamingConvention(INamingConvention namingConvention)': (
      settings: Settings,
      naming: Naming,
    ) => Object.assign(settings, { naming }),
    'DeserializerBuilder IgnoreUnmatchedProperties()': (settings: Settings) =>
      Object.assign(settings, { ignoresUnknownKeys: true }),
    'IDeserializer Build()': (settings: Settings) => ({ ...settings }),
  })),
  staticClass('YamlDotNet.Serialization.IDeserializer', () =>
    forEach(
      Object.entries({
        IParser: (parser: Parser) => parser,
        TextReader: parserOf,
        string: (text: string) => ({ text, merges: false }),
      }),
      ([type, open]) => ({
        [`T Deserialize<T>(${type} input)`]: typed(
          ({ T }) =>
            (settings: Settings, input) =>
              deserialize(T, settings, open(input)),
        ),
      }),
    ),
  ),
];
