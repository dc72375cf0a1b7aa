import { defineOperator, property } from '../../../src/compiler/index.js';
import { compileSelector, selectMembers } from '../../../src/expression/index.js';
import { ShohinError } from '../../../src/support/errors.js';
import { nullValue } from '../../../src/dotnet/faults.js';
import { compositeFormatter, formatterOf, Types, type Converter, type Type } from '../../../src/dotnet/index.js';

function plainText(selector: string | null, input: Type): Converter {
  const { type, select } = compileSelector(selector, input);
  const write = formatterOf(type);
  if (type.valueType || type === Types.Dynamic) return (value) => write(select(value));
  return (value) => write(select(value) ?? nullValue('make text'));
}

function formattedText(
  format: string,
  selector: string | null,
  input: Type,
  warn: (error: ShohinError) => void,
): Converter {
  const members = selectMembers(selector, input);
  try {
    const write = compositeFormatter(
      format,
      members.map(({ type }) => type),
    );
    return (value) => write(members.map(({ select }) => select(value)));
  } catch (error) {
    if (!(error instanceof ShohinError)) throw error;
    // Bonsai builds such a workflow, and fails only when an element comes.
    warn(error);
    return () => {
      throw error;
    };
  }
}

export const Format = defineOperator({
  name: 'Format',
  summary: 'Makes text from each element.',
  kind: 'transform',
  properties: {
    Format: property(Types.String, null, 'A .NET composite format, such as {0}: {1:F2}. With none, the usual text.'),
    Selector: property(Types.String, null, 'The members that fill {0}, {1} and so on. With none, the element is {0}.'),
  },
  inputs: 1,
  build(node) {
    const [input] = node.inputs;
    const { Format, Selector } = node.properties;
    const write = Format
      ? formattedText(Format, Selector, input, ({ message }) => node.warn(`the first element will fail: ${message}`))
      : plainText(Selector, input);
    return { output: Types.String, transform: (value) => write(value) };
  },
});
