import type { NodeXml, Properties } from '../../src/compiler/index.js';

/** The `Value` of an operator that may hold an `<Operand>`. With none in the file, it has no such property. */
export function operandProperties(xml: NodeXml): Properties {
  const value = xml.heldProperty('Operand', 'Value');
  return value === undefined ? {} : { Value: { ...value, description: 'The operand.' } };
}
