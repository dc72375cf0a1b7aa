import { listOperators } from '../../schema/index.js';
import type { OperatorListing, PropertyListing, SchemaListing } from '../../schema/index.js';
import { EXIT } from '../command.js';
import { defineCommand, jsonText, REMOTE_OPTION, SCHEMA_HELP } from './command.js';

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

function propertyLine(property: PropertyListing, width: number): string {
  const { name, type, required, saved, defaultIsLost, description } = property;
  const value = type === 'String' ? JSON.stringify(property.default) : property.default;
  const notes = [
    required && 'required',
    !saved && 'set by a mapping',
    defaultIsLost && "the schema's default is lost",
  ].filter(Boolean);
  const parts = [
    type + (value === undefined ? '' : ` = ${value}`),
    notes.length > 0 && `(${notes.join('; ')})`,
    description && oneLine(description),
  ];
  return `  ${name.padEnd(width)}  ${parts.filter(Boolean).join('  ')}`;
}

function operatorBlock({ name, summary, properties }: OperatorListing): string {
  const width = properties.reduce((widest, property) => Math.max(widest, property.name.length), 0);
  return [`${name}: ${oneLine(summary)}`, ...properties.map((property) => propertyLine(property, width))].join('\n');
}

function listingText({ namespace, operators, types }: SchemaListing): string {
  const enums = types.flatMap((type) => (type.kind === 'enum' ? `enum ${type.name}: ${type.members.join(', ')}` : []));
  const head = `Namespace ${namespace}${operators.length === 0 ? ' has no operators: the schema describes no class of its own' : ''}`;
  return [head, ...operators.map(operatorBlock), enums.join('\n')].filter(Boolean).join('\n\n');
}

export const operatorsCommand = defineCommand({
  name: 'operators',
  operands: ['SCHEMA'],
  summary: 'Lists the operators that workflows get from a schema, and their properties.',
  help: `  --json             print them, and the classes and enums, as JSON
  --namespace N      the namespace; by default, after the schema's file
${SCHEMA_HELP}`,
  options: { json: { type: 'boolean' }, namespace: { type: 'string' }, ...REMOTE_OPTION },
  async run([schema], { json, namespace, 'allow-remote': allowRemote }, terminal) {
    const listing = await listOperators(schema, { namespace, allowRemote });
    terminal.write(json ? jsonText(listing) : `${listingText(listing)}\n`);
    return EXIT.ok;
  },
});
