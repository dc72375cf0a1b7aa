import { optionsOf, essenceOf } from '../model/anatomy.js';
import { allPropertiesOf, lineageOfModel } from '../model/model.js';
import type { ClassModel, SchemaModel } from '../model/model.js';
import { indented, stringLiteral } from './code-text.js';
import { tagFieldsOf } from './tag-fields.js';
import { docComment, INDENT, keyText, literalUnion, unionText } from './typescript-syntax.js';
import type { TypeScriptSyntax } from './typescript-syntax.js';

/** A class as an interface, or a tagged union as the union of its members, which `switch` can narrow. */
export function interfaceDeclaration(model: ClassModel, schema: SchemaModel, syntax: TypeScriptSyntax): string[] {
  const name = syntax.nameOf(model);
  if (model.isUnion) {
    const options = optionsOf(model.schema).map(essenceOf);
    const members = schema.types.filter((type) => type !== model && options.includes(type.schema));
    return [
      ...docComment(model.description),
      `export type ${name} = ${unionText(members.map((member) => syntax.nameOf(member)))};`,
    ];
  }
  // An interface cannot extend a union, so what that gives its members is written out.
  const base = model.base?.isUnion ? undefined : model.base;
  const properties = base ? model.properties : allPropertiesOf(model);
  const redefined = properties.filter(({ key }) => base && allPropertiesOf(base).some((other) => other.key === key));
  const isBaseOpen = base !== undefined && lineageOfModel(base).some(({ isOpen }) => isOpen);
  // Omit would also lose every key of a base that has an index signature.
  const standsAlone = !base || (redefined.length > 0 && isBaseOpen);
  const omitted = unionText(redefined.map(({ key }) => stringLiteral(key)));
  const parent =
    base &&
    (redefined.length > 0 ? `${syntax.global('Omit')}<${syntax.nameOf(base)}, ${omitted}>` : syntax.nameOf(base));
  const members = [
    ...tagFieldsOf(model).map(({ key, possible }) => `${keyText(key)}: ${literalUnion(possible)};`),
    ...(standsAlone ? allPropertiesOf(model) : properties).flatMap(({ key, shape, isRequired, description }) => [
      ...docComment(description),
      `${keyText(key)}${isRequired ? '' : '?'}: ${syntax.typeOf(shape)};`,
    ]),
    ...(model.isOpen || (standsAlone && isBaseOpen) ? ['[key: string]: unknown;'] : []),
  ];
  const head = `export interface ${name}${standsAlone ? '' : ` extends ${parent}`} {`;
  return [
    ...docComment(model.description),
    ...(members.length > 0 ? [head, ...indented(members, INDENT), '}'] : [`${head}}`]),
  ];
}
