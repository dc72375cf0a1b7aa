import { defineOperator, property } from '../../src/compiler/index.js';
import { compileSelector, findMapping } from '../../src/expression/index.js';
import { Types } from '../../src/types/index.js';

export const MemberSelector = defineOperator({
  name: 'MemberSelector',
  summary: 'Selects members of each element, and converts them to the type of its TypeMapping if it has one.',
  kind: 'transform',
  properties: { Selector: property(Types.String, null, 'The members, such as Item1.X,Item2. Several give a tuple.') },
  inputs: 1,
  build(node) {
    const [input] = node.inputs;
    const { Selector } = node.properties;
    const target = node.mappedType('TypeMapping');
    const map = target && findMapping(Selector, input, target);
    if (map !== undefined) return { output: target, transform: (value) => map(value) };
    const { type, select } = compileSelector(Selector, input);
    if (target !== undefined)
      node.warn(`the type mapping is ignored, as in Bonsai, because ${type.name} does not convert to ${target.name}`);
    return { output: type, transform: (value) => select(value) };
  },
});
