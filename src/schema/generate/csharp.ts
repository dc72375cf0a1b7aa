import { allPropertiesOf, lineageOfModel, withoutNull } from '../model/model.js';
import type { ClassModel, EnumModel, PropertyModel, ScalarName, SchemaModel, Shape } from '../model/model.js';
import { commentLines, indented, spaced, stringLiteral } from './code-text.js';
import { jsonTypeOf, usableDefaultOf } from './defaults.js';

const INDENT = '    ';
// Every name from .NET is written in full, as a type of the schema may be called List or System.
const TEXT_JSON = 'global::System.Text.Json';
const GENERIC = 'global::System.Collections.Generic';
const OBJECT_MEMBERS = [
  'Equals',
  'GetHashCode',
  'GetType',
  'ToString',
  'MemberwiseClone',
  'ReferenceEquals',
  'Finalize',
];

const SCALAR_TYPES: Readonly<Record<ScalarName, string>> = {
  Boolean: 'bool',
  Byte: 'byte',
  Int32: 'int',
  Int64: 'long',
  Single: 'float',
  Double: 'double',
  Decimal: 'decimal',
  String: 'string',
  DateTimeOffset: 'global::System.DateTimeOffset',
  TimeSpan: 'global::System.TimeSpan',
  Uri: 'global::System.Uri',
  Guid: 'global::System.Guid',
};

const DURATION_CONVERTER = `/// <summary>Reads a duration as ISO 8601 or as .NET writes it, and writes ISO 8601.</summary>
internal sealed class DurationConverter_ : ${TEXT_JSON}.Serialization.JsonConverter<global::System.TimeSpan>
{
    public override global::System.TimeSpan Read(ref ${TEXT_JSON}.Utf8JsonReader reader, global::System.Type type, ${TEXT_JSON}.JsonSerializerOptions options)
    {
        var text = reader.GetString()!;
        return text.Contains('P') ? global::System.Xml.XmlConvert.ToTimeSpan(text) : global::System.TimeSpan.Parse(text, global::System.Globalization.CultureInfo.InvariantCulture);
    }

    public override void Write(${TEXT_JSON}.Utf8JsonWriter writer, global::System.TimeSpan value, ${TEXT_JSON}.JsonSerializerOptions options)
    {
        writer.WriteStringValue(global::System.Xml.XmlConvert.ToString(value));
    }
}`;

function summary(description: string | undefined): string[] {
  const lines = commentLines(description).map((line) =>
    line.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
  );
  return lines.length === 0 ? [] : ['<summary>', ...lines, '</summary>'].map((line) => `/// ${line}`.trimEnd());
}

function typeOf(shape: Shape): string {
  switch (shape.kind) {
    case 'scalar':
      return shape.name === 'DateTimeOffset' && shape.format === 'date'
        ? 'global::System.DateOnly'
        : SCALAR_TYPES[shape.name];
    case 'any':
      return 'object';
    case 'nullable':
      return `${typeOf(shape.inner)}?`;
    case 'list':
      return `${GENERIC}.List<${typeOf(shape.item)}>`;
    case 'tuple':
      return `${GENERIC}.List<object?>`;
    case 'dictionary':
      return `${GENERIC}.Dictionary<${shape.key.kind === 'enum' && shape.key.isText ? typeOf(shape.key) : 'string'}, ${typeOf(shape.value)}>`;
    default:
      return shape.name;
  }
}

function isDuration(shape: Shape): boolean {
  const inner = withoutNull(shape);
  return inner.kind === 'scalar' && inner.format === 'duration' && inner.name === 'TimeSpan';
}

function enumDeclaration({ name, description, members, isText, isFlags }: EnumModel): string[] {
  const isWide = members.some(({ number }) => number !== (number | 0));
  const lines = members.flatMap((member) => [
    ...(isText ? [`[JsonStringEnumMemberName(${stringLiteral(String(member.json))})]`] : []),
    `${member.name} = ${member.number},`,
  ]);
  return [
    ...summary(description),
    ...(isText ? [`[JsonConverter(typeof(${TEXT_JSON}.Serialization.JsonStringEnumConverter<${name}>))]`] : []),
    ...(isFlags && !isText ? ['[global::System.Flags]'] : []),
    `public enum ${name}${isWide ? ' : long' : ''}`,
    '{',
    ...indented(lines, INDENT),
    '}',
  ];
}

const INTEGER_BITS: Partial<Record<ScalarName, number>> = { Int32: 31, Int64: 63 };

function numberText(name: ScalarName, value: number): string | undefined {
  const suffix = { Single: 'f', Double: 'd', Decimal: 'm' }[name as string];
  if (suffix) return `${value}${suffix}`;
  const [least, limit] = name === 'Byte' ? [0, 256] : [-(2 ** INTEGER_BITS[name]!), 2 ** INTEGER_BITS[name]!];
  return Number.isInteger(value) && value >= least && value < limit ? String(BigInt(value)) : undefined;
}

function defaultText(shape: Shape, value: unknown, namespace: string): string | undefined {
  const inner = withoutNull(shape);
  if (value === undefined || value === null) return undefined;
  if (inner.kind === 'enum')
    return `global::${namespace}.${inner.name}.${inner.members.find(({ json }) => json === value)!.name}`;
  if (inner.kind === 'scalar' && jsonTypeOf(inner.name) === 'number') return numberText(inner.name, value as number);
  if (inner.kind === 'scalar' && inner.name === 'Boolean') return String(value);
  if (inner.kind === 'scalar' && inner.name === 'String') return stringLiteral(value as string);
  if (isDuration(inner) && String(value).includes('P'))
    return `global::System.Xml.XmlConvert.ToTimeSpan(${stringLiteral(String(value))})`;
  const json = JSON.stringify(value);
  if (inner.kind !== 'any' && inner.kind !== 'class' && (json === '[]' || json === '{}')) return 'new()';
  const options = `new ${TEXT_JSON}.JsonSerializerOptions { AllowOutOfOrderMetadataProperties = true }`;
  return `${TEXT_JSON}.JsonSerializer.Deserialize<${typeOf(inner)}>(${stringLiteral(json)}, ${options})!`;
}

function propertyDeclaration(property: PropertyModel, owner: ClassModel, namespace: string): string[] {
  const { key, shape, isRequired } = property;
  const initial = defaultText(shape, usableDefaultOf(property, owner), namespace);
  const mayBeMissing = !isRequired && initial === undefined && shape.kind !== 'nullable';
  const isClash = property.name === owner.name || OBJECT_MEMBERS.includes(property.name);
  const isRedefined = owner.base && allPropertiesOf(owner.base).some((other) => other.key === key);
  const needsValue = !mayBeMissing && shape.kind !== 'nullable';
  const value = initial ?? (needsValue ? 'default!' : undefined);
  return [
    ...summary(property.description),
    `[JsonPropertyName(${stringLiteral(key)})]`,
    ...(isRequired ? ['[JsonRequired]'] : []),
    ...(mayBeMissing
      ? [`[JsonIgnore(Condition = ${TEXT_JSON}.Serialization.JsonIgnoreCondition.WhenWritingNull)]`]
      : []),
    ...(isDuration(shape) ? ['[JsonConverter(typeof(DurationConverter_))]'] : []),
    `public ${isRedefined ? 'new ' : ''}${typeOf(shape)}${mayBeMissing ? '?' : ''} ${property.name}${isClash ? '_' : ''} { get; set; }${value ? ` = ${value};` : ''}`,
  ];
}

function polymorphismOf(model: ClassModel): string[] {
  const union = lineageOfModel(model).find(({ tagKey }) => tagKey !== undefined);
  const members = [...(union?.tags ?? [])].filter(
    ([member]) => !member.isUnion && !member.isAbstract && lineageOfModel(member).includes(model),
  );
  if (members.length === 0) return [];
  const tagText = (tag: unknown): string => (Number.isInteger(tag) ? String(tag) : stringLiteral(String(tag)));
  return [
    `[JsonPolymorphic(TypeDiscriminatorPropertyName = ${stringLiteral(union!.tagKey!)})]`,
    ...members.map(([member, [tag]]) => `[JsonDerivedType(typeof(${member.name}), ${tagText(tag)})]`),
  ];
}

function classDeclaration(model: ClassModel, namespace: string): string[] {
  const keepsOtherKeys = lineageOfModel(model).findLast(({ isOpen }) => isOpen) === model;
  const otherKeys = [
    '[JsonExtensionData]',
    `public ${GENERIC}.Dictionary<string, object?>? AdditionalProperties_ { get; set; }`,
  ];
  const members = [
    ...model.properties.map((property) => propertyDeclaration(property, model, namespace)),
    keepsOtherKeys ? otherKeys : [],
  ];
  return [
    ...summary(model.description),
    ...polymorphismOf(model),
    `public ${model.isAbstract || model.isUnion ? 'abstract ' : ''}partial class ${model.name}${model.base ? ` : ${model.base.name}` : ''}`,
    '{',
    ...indented(spaced(members), INDENT),
    '}',
  ];
}

/** Plain classes with System.Text.Json's attributes. */
export function csharpLines(model: SchemaModel, namespace: string): string[] {
  const hasDuration = model.types.some(
    (type) => type.kind === 'class' && type.properties.some(({ shape }) => isDuration(shape)),
  );
  const declarations = [
    ...model.types.map((type) => (type.kind === 'enum' ? enumDeclaration(type) : classDeclaration(type, namespace))),
    hasDuration ? DURATION_CONVERTER.split('\n') : [],
  ];
  return [
    '#nullable enable',
    '',
    `using ${TEXT_JSON}.Serialization;`,
    '',
    `namespace ${namespace}`,
    '{',
    ...indented(spaced(declarations), INDENT),
    '}',
  ];
}
