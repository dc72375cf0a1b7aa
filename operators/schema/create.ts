import { defineOperator, property } from '../../src/compiler/index.js';
import type { OperatorDefinition, Properties } from '../../src/compiler/index.js';
import { defer, just } from '../../src/runtime/index.js';
import { isSavedInXml } from '../../src/schema/model/model.js';
import type { ClassModel } from '../../src/schema/model/model.js';
import { createSummary } from '../../src/schema/model/summaries.js';
import type { DerivedClass } from '../../src/schema/objects/derived-class.js';
import type { DerivedTypes } from '../../src/schema/objects/derived-types.js';
import { ShohinError } from '../../src/support/errors.js';
import type { SchemaSearch } from './index.js';
import { warnOfLostDefaults } from './lost-defaults.js';

/** Each node has its own new object, as each is an object of the class in Bonsai. */
function propertiesOf(derived: DerivedClass): Properties {
  const instance = derived.create();
  return Object.fromEntries(
    derived
      .baseFirst()
      .map((own) => [
        own.name,
        property(own.type, instance[own.name], own.description ?? '', { saved: isSavedInXml(own) }),
      ]),
  );
}

export function createOperator(
  model: ClassModel,
  types: DerivedTypes,
  { warnsOfDefaults }: SchemaSearch,
): OperatorDefinition {
  return defineOperator({
    name: model.name,
    summary: createSummary(model),
    kind: 'source',
    properties: () => propertiesOf(types.classOf(model)),
    inputs: [0, 1],
    build(node) {
      if (model.isAbstract) {
        const hint = 'use a class that derives from it';
        throw new ShohinError('abstract-class', `${model.name} is abstract, so no object of it can be created`, {
          hint,
        });
      }
      const derived = types.classOf(model);
      const given = node.element.children.map(({ name }) => name);
      if (warnsOfDefaults) warnOfLostDefaults(node, types, [model], given);
      const output = derived.type;
      return node.inputs.length > 0
        ? { output, transform: (_, values) => derived.assemble(values) }
        : { output, create: (_, values) => defer(() => just(derived.assemble(values))) };
    },
  });
}
