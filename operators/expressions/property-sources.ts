import {
  defineOperator,
  property,
  type NodeXml,
  type OperatorDefinition,
  type Properties,
  type Property,
} from '../../src/compiler/index.js';
import { readValue } from '../../src/compiler/read-value.js';
import type { XmlElement } from '../../src/document/xml.js';
import { defaultOf, Types, type Type } from '../../src/dotnet/index.js';
import { currentValue } from '../kit/current-value.js';

/** .NET Framework saves a generic class's TimeSpan or DateTimeOffset as an empty element, and reads that as zero. */
function valueProperty(type: Type, isGeneric: boolean): Property {
  const mayBeEmpty = isGeneric && (type.kind === 'timeSpan' || type.kind === 'dateTimeOffset');
  const read = (element: XmlElement): unknown => (element.text === '' ? defaultOf(type) : readValue(type, element));
  return property(type, defaultOf(type), 'The value.', mayBeEmpty ? { read } : {});
}

function propertySource(
  name: string,
  what: string,
  typeOf: (xml: NodeXml) => Type,
  more: Properties = {},
): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives ${what}: at once and whenever it is set, never completing; or once for each element of its input.`,
    properties: (xml) => ({ ...more, Value: valueProperty(typeOf(xml), !Object.hasOwn(FIXED_TYPES, name)) }),
    inputs: [0, 1],
    build: (node) => {
      const output = typeOf(node);
      if (node.inputs.length > 0) return { output, transform: (_, { Value }) => Value };
      return { output, create: (_, properties, context) => currentValue('Value', properties, context) };
    },
  });
}

const FIXED_TYPES: Readonly<Record<string, Type>> = {
  BooleanProperty: Types.Boolean,
  ByteProperty: Types.Byte,
  IntProperty: Types.Int32,
  Int64Property: Types.Int64,
  FloatProperty: Types.Single,
  DoubleProperty: Types.Double,
  StringProperty: Types.String,
  TimeSpanProperty: Types.TimeSpan,
  DateTimeProperty: Types.DateTime,
  DateTimeOffsetProperty: Types.DateTimeOffset,
};

export const propertySources: readonly OperatorDefinition[] = [
  ...Object.entries(FIXED_TYPES).map(([name, type]) =>
    propertySource(name, `a value of type ${type.name}`, () => type),
  ),
  propertySource('WorkflowProperty', 'a value of any type', (xml) => xml.typeArgument(0) ?? Types.Dynamic),
  // Its first type argument is the operator that the property was taken from, which only the editor needs.
  propertySource(
    'PropertySource',
    "a value for another operator's property",
    (xml) => xml.typeArgument(1) ?? Types.Dynamic,
    {
      MemberName: property(Types.String, null, 'The property that it is for.'),
    },
  ),
];
