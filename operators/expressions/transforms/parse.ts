import { defineOperator, property } from '../../../src/compiler/index.js';
import { compileParsePattern } from '../../../src/expression/index.js';
import { isDynamic, Types } from '../../../src/dotnet/index.js';
import { refuse } from './operand.js';

export const Parse = defineOperator({
  name: 'Parse',
  summary: 'Reads values from each string by a pattern.',
  kind: 'transform',
  properties: {
    Pattern: property(
      Types.String,
      null,
      'A regular expression with tokens such as %i, %f and %s. Several give a tuple.',
    ),
    Separator: property(Types.String, null, 'Splits the string first, to give an array with a result for each part.'),
  },
  inputs: 1,
  build(node) {
    const [input] = node.inputs;
    if (input !== Types.String && !isDynamic(input)) refuse(`Parse needs String, not ${input.name}`);
    node.convertInput(0, Types.String);
    const { type, parse } = compileParsePattern(node.properties.Pattern, node.properties.Separator);
    return { output: type, transform: (text) => parse(text as string) };
  },
});
