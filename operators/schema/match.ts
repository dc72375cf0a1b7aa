import { defineOperator } from '../../src/compiler/index.js';
import type { OperatorDefinition } from '../../src/compiler/index.js';
import type { ClassModel } from '../../src/schema/model/model.js';
import { matchSummary } from '../../src/schema/model/summaries.js';
import { classOfValue, derivedClassOf } from '../../src/schema/objects/derived-class.js';
import type { DerivedTypes } from '../../src/schema/objects/derived-types.js';
import { ShohinError } from '../../src/support/errors.js';
import { isAssignable, isDynamic } from '../../src/dotnet/index.js';
import { requireInput } from './require-input.js';

export function matchOperator(model: ClassModel, types: DerivedTypes): OperatorDefinition {
  const name = `Match${model.name}`;
  return defineOperator({
    name,
    summary: matchSummary(model),
    inputs: 1,
    build(node) {
      const union = types.classOf(model);
      requireInput(node, name, union.type);
      const output = node.mappedType('Type') ?? union.type;
      if (!isDynamic(output) && !isAssignable(output, union.type)) {
        const hint = `there are ${[...model.tags.keys()].map((member) => member.name).join(', ')}`;
        throw new ShohinError('type-mismatch', `${output.name} is not a kind of ${model.name}`, { hint });
      }
      const wanted = derivedClassOf(output) ?? union;
      return { output, filter: (value) => classOfValue(value)?.derivesFrom(wanted) ?? false };
    },
  });
}
