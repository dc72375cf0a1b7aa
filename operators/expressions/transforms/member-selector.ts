import { defineOperator, property } from '../../../src/compiler/index.js';
import { Types } from '../../../src/dotnet/index.js';
import { selectAs } from '../../kit/selection.js';

export const MemberSelector = defineOperator({
  name: 'MemberSelector',
  summary: 'Selects members of each element, and converts them to the type of its TypeMapping if it has one.',
  kind: 'transform',
  properties: { Selector: property(Types.String, null, 'The members, such as Item1.X,Item2. Several give a tuple.') },
  inputs: 1,
  build(node) {
    const target = node.mappedType('TypeMapping');
    const { type, select } = selectAs(node.properties.Selector, node.inputs[0], target);
    if (target !== undefined && type !== target)
      node.warn(`the type mapping is ignored, as in Bonsai, because ${type.name} does not convert to ${target.name}`);
    return { output: type, transform: (value) => select(value) };
  },
});
