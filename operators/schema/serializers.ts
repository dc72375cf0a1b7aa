import { defineOperator, property } from '../../src/compiler/index.js';
import type { OperatorDefinition } from '../../src/compiler/index.js';
import type { DataFormat } from '../../src/schema/data/document.js';
import { classesWithin } from '../../src/schema/model/model.js';
import type { ClassModel } from '../../src/schema/model/model.js';
import { deserializeSummary, serializeSummary } from '../../src/schema/model/summaries.js';
import { derivedClassOf } from '../../src/schema/objects/derived-class.js';
import type { DerivedTypes } from '../../src/schema/objects/derived-types.js';
import { deserializerOf } from '../../src/schema/objects/deserialize.js';
import { warningOf } from '../../src/schema/objects/losses.js';
import { writeJson } from '../../src/schema/objects/write-json.js';
import { writeYaml } from '../../src/schema/objects/write-yaml.js';
import { ShohinError } from '../../src/support/errors.js';
import { defineEnum, isDynamic, lineageOf, Types } from '../../src/dotnet/index.js';
import type { Type } from '../../src/dotnet/index.js';
import type { SchemaSearch } from './index.js';
import { warnOfLostDefaults } from './lost-defaults.js';
import { requireInput } from './require-input.js';

const Formatting = defineEnum({ name: 'Formatting', namespace: 'Newtonsoft.Json', members: ['None', 'Indented'] });

/** Sgen writes one overload for each class of the schema, and none for anything else. */
function checkOwnClass(type: Type, types: DerivedTypes, operator: string): Type {
  const isOwn = ({ kind, name, definition }: Type): boolean =>
    kind === 'class' && types.typeNamed(name)?.definition === definition;
  if (isDynamic(type) || lineageOf(type).some(isOwn)) return type;
  throw new ShohinError(
    'type-mismatch',
    `${operator} works on the classes of ${types.namespace}, and ${type.name} is not one`,
  );
}

function deserializer(
  name: string,
  format: DataFormat,
  types: DerivedTypes,
  root: ClassModel,
  { strictSchemas: strict, warnsOfDefaults }: SchemaSearch,
): OperatorDefinition {
  return defineOperator({
    name,
    summary: deserializeSummary(format),
    kind: 'transform',
    inputs: 1,
    build(node) {
      requireInput(node, name, Types.String);
      const output = checkOwnClass(node.mappedType('Type') ?? types.typeOf(root), types, name);
      const model = derivedClassOf(output)?.model;
      if (model && warnsOfDefaults) warnOfLostDefaults(node, types, [...classesWithin(model)]);
      const deserialize = deserializerOf(output, format, { strict });
      return {
        output,
        transform: (text, _, context) => deserialize(text as string | null, (...warning) => context.warn(...warning)),
      };
    },
  });
}

/** The four operators that every schema with a class has. */
export function serializerOperators(types: DerivedTypes, search: SchemaSearch): OperatorDefinition[] {
  const root = types.defaultClass;
  if (!root) return [];
  return [
    defineOperator({
      name: 'SerializeToJson',
      summary: serializeSummary('json'),
      kind: 'transform',
      properties: { Formatting: property(Formatting, 0, 'Whether the text is indented.') },
      inputs: 1,
      build(node) {
        const type = checkOwnClass(node.inputs[0], types, 'SerializeToJson');
        return {
          output: Types.String,
          transform: (value, values, context) =>
            writeJson(type, value, {
              indented: values.Formatting !== 0,
              onLoss: warningOf(context.warn.bind(context)),
            }),
        };
      },
    }),
    defineOperator({
      name: 'SerializeToYaml',
      summary: serializeSummary('yaml'),
      kind: 'transform',
      inputs: 1,
      build(node) {
        const type = checkOwnClass(node.inputs[0], types, 'SerializeToYaml');
        return {
          output: Types.String,
          transform: (value, _, context) => writeYaml(type, value, warningOf(context.warn.bind(context))),
        };
      },
    }),
    deserializer('DeserializeFromJson', 'json', types, root, search),
    deserializer('DeserializeFromYaml', 'yaml', types, root, search),
  ];
}
