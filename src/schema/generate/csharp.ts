import { isNull } from '../data/document.js';
import { declaredDefaultOf } from '../model/initial-values.js';
import { allPropertiesOf, lineageOfModel } from '../model/model.js';
import type { ClassModel, EnumModel, JsonScalar, PropertyModel, SchemaModel } from '../model/model.js';
import { NamePool, propertyNameOf } from '../model/names.js';
import { indented, spaced, stringLiteral } from './code-text.js';
import { convertersFor } from './csharp-converters.js';
import { converterOf, defaultText } from './csharp-defaults.js';
import { GENERIC, INDENT, summary, SYSTEM, TEXT_JSON, typeOf } from './csharp-syntax.js';
import { tagFieldsOf } from './tag-fields.js';

const OBJECT_MEMBERS = [
  'Equals',
  'GetHashCode',
  'GetType',
  'ToString',
  'MemberwiseClone',
  'ReferenceEquals',
  'Finalize',
];
const UNLESS_NULL = `[JsonIgnore(Condition = ${TEXT_JSON}.Serialization.JsonIgnoreCondition.WhenWritingNull)]`;

const jsonLiteral = (value: unknown): string => stringLiteral(JSON.stringify(value));
const isAbstract = (model: ClassModel): boolean => model.isAbstract || model.isUnion;

function enumDeclaration({ name, description, members, isText, isFlags }: EnumModel): string[] {
  const isWide = members.some(({ number }) => number !== (number | 0));
  const lines = members.flatMap((member) => [
    ...(isText ? [`[Json_(${jsonLiteral(member.json)})]`] : []),
    `${member.name} = ${member.number},`,
  ]);
  return [
    ...summary(description),
    `[JsonConverter(typeof(Enum_<${name}>))]`,
    ...(isFlags && !isText ? [`[${SYSTEM}.Flags]`] : []),
    `public enum ${name}${isWide ? ' : long' : ''}`,
    '{',
    ...indented(lines, INDENT),
    '}',
  ];
}

class ClassWriter {
  /** Each class, and those that derive from it. */
  readonly #families = new Map<ClassModel, ClassModel[]>();
  readonly #tagMembers = new Map<ClassModel, { name: string; type: string }>();

  constructor(
    model: SchemaModel,
    private readonly namespace: string,
  ) {
    for (const type of model.types) {
      if (type.kind !== 'class') continue;
      for (const ancestor of lineageOfModel(type)) {
        if (!this.#families.has(ancestor)) this.#families.set(ancestor, []);
        this.#families.get(ancestor)!.push(type);
      }
    }
  }

  declaration(model: ClassModel): string[] {
    const choices = this.#choicesOf(model);
    const needsPlain = choices.length > 0 && !isAbstract(model);
    const hidesPlain = lineageOfModel(model).some(
      (base) => base !== model && !isAbstract(base) && this.#choicesOf(base).length > 0,
    );
    const members = [
      ...this.#tags(model),
      ...model.properties.map((property) => this.#property(property, model)),
      this.#otherKeys(model),
      needsPlain ? [`internal ${hidesPlain ? 'new ' : ''}sealed class Plain_ : ${model.name} { }`] : [],
    ];
    return [
      ...summary(model.description),
      ...(choices.length > 0 ? [`[JsonConverter(typeof(Union_<${model.name}>))]`, ...choices] : []),
      `public ${isAbstract(model) ? 'abstract ' : ''}partial class ${model.name}${model.base ? ` : ${model.base.name}` : ''}`,
      '{',
      ...indented(spaced(members), INDENT),
      '}',
    ];
  }

  /** The classes that a tag may pick where this one is expected. */
  #choicesOf(model: ClassModel): string[] {
    if (lineageOfModel(model).every(({ tagKey }) => tagKey === undefined)) return [];
    const others = this.#families.get(model)!.filter((member) => member !== model && !isAbstract(member));
    return others.map((member) => {
      const tags = tagFieldsOf(member).flatMap(({ key, own }) => (own.length > 0 ? [[key, own]] : []));
      return `[Member_(typeof(${member.name}), ${jsonLiteral(Object.fromEntries(tags))})]`;
    });
  }

  /** A tag is a property, so that an object remembers which of its class's tags it was given. */
  #tags(model: ClassModel): string[][] {
    return tagFieldsOf(model).flatMap(({ key, own }) => {
      const owner = lineageOfModel(model).findLast(({ tagKey }) => tagKey === key)!;
      const isProperty = allPropertiesOf(model).some((property) => property.key === key);
      if (isProperty || (owner !== model && own.length === 0)) return [];
      const { name, type } = this.#tagMemberOf(owner, key);
      const initial = own.length > 0 ? ` = ${tagLiteral(own[0])};` : '';
      const declaration = `public ${owner === model ? 'virtual' : 'override'} ${type}? ${name} { get; set; }${initial}`;
      return [[`[JsonPropertyName(${stringLiteral(key)})]`, UNLESS_NULL, declaration]];
    });
  }

  #tagMemberOf(owner: ClassModel, key: string): { name: string; type: string } {
    const known = this.#tagMembers.get(owner);
    if (known) return known;
    const family = this.#families.get(owner)!;
    const taken = family.flatMap((member) => [member.name, ...allPropertiesOf(member).map(({ name }) => name)]);
    const above = lineageOfModel(owner)
      .slice(1)
      .filter(({ tagKey }) => tagKey !== undefined);
    const otherTags = above.map((base) => this.#tagMemberOf(base, base.tagKey!).name);
    const name = new NamePool([...OBJECT_MEMBERS, ...taken, ...otherTags]).take(propertyNameOf(key));
    const tags = family.flatMap((member) => tagFieldsOf(member).find((field) => field.key === key)?.own ?? []);
    const isText = tags.every((tag) => typeof tag === 'string');
    const member = { name, type: isText ? 'string' : tags.every(Number.isInteger) ? 'decimal' : 'object' };
    this.#tagMembers.set(owner, member);
    return member;
  }

  #property(property: PropertyModel, owner: ClassModel): string[] {
    const { key, shape, isRequired } = property;
    const initial = defaultText(property, owner, this.namespace);
    const declared = declaredDefaultOf(property.schema);
    const mayBeMissing = !isRequired && initial === undefined && shape.kind !== 'nullable';
    const allowsAll = shape.kind === 'any' && shape.alternatives.length === 0;
    const isClash = property.name === owner.name || OBJECT_MEMBERS.includes(property.name);
    const isRedefined = owner.base && allPropertiesOf(owner.base).some((other) => other.key === key);
    const value = initial ?? (!mayBeMissing && shape.kind !== 'nullable' ? 'default!' : undefined);
    const type = typeOf(shape) + (mayBeMissing ? '?' : '');
    const converter = converterOf(shape);
    return [
      ...(declared && !isNull(declared) && initial === undefined ? ["// The schema's default cannot be used."] : []),
      ...summary(property.description),
      `[JsonPropertyName(${stringLiteral(key)})]`,
      ...(isRequired ? ['[JsonRequired]'] : []),
      ...(mayBeMissing && !allowsAll ? [UNLESS_NULL] : []),
      ...(converter ? [`[JsonConverter(typeof(${converter}<${type}>))]`] : []),
      `public ${isRedefined ? 'new ' : ''}${type} ${property.name}${isClash ? '_' : ''} { get; set; }${value ? ` = ${value};` : ''}`,
    ];
  }

  /** A schema allows keys that it does not list, unless it says otherwise. */
  #otherKeys(model: ClassModel): string[] {
    const isClosed = (member: ClassModel): boolean =>
      member.isUnion || (!member.isOpen && member.schema.scalar('additionalProperties') === false);
    if (model.base || this.#families.get(model)!.every(isClosed)) return [];
    return [
      '[JsonExtensionData]',
      `public ${GENERIC}.Dictionary<string, object?>? AdditionalProperties_ { get; set; }`,
    ];
  }
}

function tagLiteral(tag: JsonScalar): string {
  return typeof tag === 'string' ? stringLiteral(tag) : String(tag);
}

/** Plain classes with System.Text.Json's attributes. */
export function csharpLines(model: SchemaModel, namespace: string): string[] {
  const classes = new ClassWriter(model, namespace);
  const declarations = spaced(
    model.types.map((type) => (type.kind === 'enum' ? enumDeclaration(type) : classes.declaration(type))),
  );
  return [
    '#nullable enable',
    '',
    `using ${TEXT_JSON}.Serialization;`,
    '',
    `namespace ${namespace}`,
    '{',
    ...indented(spaced([declarations, ...convertersFor(declarations.join('\n'))]), INDENT),
    '}',
  ];
}
