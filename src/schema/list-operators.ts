import { formatterOf } from '../dotnet/index.js';
import type { Type } from '../dotnet/index.js';
import { deriveModel } from './model/derive-model.js';
import { isSavedInXml, withoutNull } from './model/model.js';
import type { ClassModel } from './model/model.js';
import { namespaceOf, stemOf } from './model/names.js';
import { createSummary, deserializeSummary, matchSummary, serializeSummary } from './model/summaries.js';
import type { DerivedClass } from './objects/derived-class.js';
import { DerivedTypes } from './objects/derived-types.js';
import { lostDefaultsOf } from './objects/lost-defaults.js';
import { loadSchema } from './source/load-schema.js';
import type { LoadOptions, SchemaSource } from './source/load-schema.js';

export interface PropertyListing {
  readonly name: string;
  readonly type: string;
  readonly description?: string;
  /** Its key in JSON and YAML. */
  readonly key?: string;
  /** What it holds until it is set, as text. Absent for null, and for a list or an object. */
  readonly default?: string;
  readonly required?: boolean;
  /** False if a workflow file cannot hold it, so that only a mapping sets it. */
  readonly saved: boolean;
  /** True if the schema has a default that Sgen, and so shohin, does not apply. */
  readonly defaultIsLost?: boolean;
}

export interface OperatorListing {
  readonly name: string;
  readonly kind: 'create' | 'match' | 'serialize' | 'deserialize';
  readonly summary: string;
  readonly properties: readonly PropertyListing[];
}

export type TypeListing =
  | { readonly name: string; readonly kind: 'enum'; readonly members: readonly string[] }
  | {
      readonly name: string;
      readonly kind: 'class';
      readonly base?: string;
      readonly abstract: boolean;
      /** Its own, without its base's: the type of each, by name. */
      readonly properties: Readonly<Record<string, string>>;
    };

export interface SchemaListing {
  readonly namespace: string;
  readonly operators: readonly OperatorListing[];
  readonly types: readonly TypeListing[];
}

export interface ListOptions extends LoadOptions {
  /** By default, named after the schema's file. */
  readonly namespace?: string;
}

/** Types of another namespace are named in full. */
function typeText(type: Type, namespace: string): string {
  if (type.kind === 'nullable') return `${typeText(type.args[0], namespace)}?`;
  if (type.args.length > 0)
    return type.name.replace(/<.*/, `<${type.args.map((arg) => typeText(arg, namespace)).join()}>`);
  return [`System.${type.name}`, `${namespace}.${type.name}`].includes(type.fullName) ? type.name : type.fullName;
}

function createListing(derived: DerivedClass, namespace: string): OperatorListing {
  const [instance, lost] = [derived.create(), lostDefaultsOf(derived)];
  const properties = derived.baseFirst().map((property): PropertyListing => {
    const { name, key, type, description, isRequired, shape } = property;
    const isShown = instance[name] !== null && ['scalar', 'enum'].includes(withoutNull(shape).kind);
    return {
      name,
      type: typeText(type, namespace),
      key,
      description,
      default: isShown ? formatterOf(type)(instance[name]) : undefined,
      required: isRequired,
      saved: isSavedInXml(property),
      defaultIsLost: lost.includes(property),
    };
  });
  return { name: derived.model.name, kind: 'create', summary: createSummary(derived.model), properties };
}

function matchListing(union: ClassModel): OperatorListing {
  const description = `One of ${[...union.tags.keys()].map(({ name }) => name).join(', ')}.`;
  const properties = [{ name: 'Type', type: 'TypeMapping', description, saved: true }];
  return { name: `Match${union.name}`, kind: 'match', summary: matchSummary(union), properties };
}

function serializerListings(root: ClassModel): OperatorListing[] {
  const formatting = {
    name: 'Formatting',
    type: 'Formatting',
    description: 'None or Indented.',
    default: 'None',
    saved: true,
  };
  const type = {
    name: 'Type',
    type: 'TypeMapping',
    description: 'The class to read.',
    default: root.name,
    saved: true,
  };
  return [
    { name: 'SerializeToJson', kind: 'serialize', summary: serializeSummary('json'), properties: [formatting] },
    { name: 'SerializeToYaml', kind: 'serialize', summary: serializeSummary('yaml'), properties: [] },
    { name: 'DeserializeFromJson', kind: 'deserialize', summary: deserializeSummary('json'), properties: [type] },
    { name: 'DeserializeFromYaml', kind: 'deserialize', summary: deserializeSummary('yaml'), properties: [type] },
  ];
}

/** The operators and types that a workflow gets from a schema. */
export async function listOperators(source: SchemaSource, options: ListOptions = {}): Promise<SchemaListing> {
  const schema = await loadSchema(source, options);
  const namespace = options.namespace ?? namespaceOf(stemOf(schema.document.source.file ?? ''));
  const derived = new DerivedTypes(deriveModel(schema, 'operators'), namespace);
  const { classModels, defaultClass } = derived;
  const operators = [
    ...classModels
      .filter(({ isAbstract }) => !isAbstract)
      .map((model) => createListing(derived.classOf(model), namespace)),
    ...classModels.filter(({ tagKey }) => tagKey !== undefined).map(matchListing),
    ...(defaultClass ? serializerListings(defaultClass) : []),
  ];
  const types = [...derived.models.values()].map((model): TypeListing => {
    const { name, kind } = model;
    if (kind === 'enum') return { name, kind, members: model.members.map((member) => member.name) };
    const properties = derived
      .classOf(model)
      .ownProperties()
      .map((own) => [own.name, typeText(own.type, namespace)]);
    return {
      name,
      kind,
      base: model.base?.name,
      abstract: model.isAbstract,
      properties: Object.fromEntries(properties),
    };
  });
  return { namespace, operators, types };
}
