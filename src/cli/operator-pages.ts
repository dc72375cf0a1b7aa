import type { OperatorReference, PropertyReference } from '../api/operator-reference.js';

const MOST_VALUES_SHOWN = 12;

function byNamespace(operators: readonly OperatorReference[]): [string, OperatorReference[]][] {
  const namespaces = [...new Set(operators.map(({ namespace }) => namespace))];
  return namespaces.map((name) => [name, operators.filter(({ namespace }) => namespace === name)]);
}

function inputRange({ inputs: { least, most } }: OperatorReference): string {
  return most === null ? `${least} or more` : least === most ? `${least}` : `${least} to ${most}`;
}

function signature({ name, type, default: value }: PropertyReference): string {
  return `${name}: ${type}${value === null || value === '' ? '' : ` = ${JSON.stringify(value).slice(1, -1)}`}`;
}

export function operatorList(operators: readonly OperatorReference[]): string {
  const sections = byNamespace(operators).map(([namespace, members]) => {
    const width = Math.max(...members.map(({ name }) => name.length));
    return [namespace, ...members.map(({ name, summary }) => `  ${name.padEnd(width)}  ${summary}`)].join('\n');
  });
  return sections.join('\n\n');
}

export function operatorDetails(operator: OperatorReference): string {
  const { name, namespace, assembly, summary, aliases, properties } = operator;
  const described = properties.flatMap((property) => {
    const { values = [] } = property;
    const choices = values.length > MOST_VALUES_SHOWN ? [...values.slice(0, MOST_VALUES_SHOWN), '…'] : values;
    return [
      `  ${signature(property)}`,
      `      ${property.description}${choices.length > 0 ? ` (${choices.join(', ')})` : ''}`,
    ];
  });
  const formerly = aliases.length > 0 ? [`  Also written: ${aliases.join(', ')}`] : [];
  return [
    `${namespace}.${name} (${assembly})`,
    `  ${summary}`,
    `  Inputs: ${inputRange(operator)}`,
    ...formerly,
    ...described,
  ].join('\n');
}

/** The reference page of the docs. */
export function operatorMarkdown(operators: readonly OperatorReference[]): string {
  const cell = (text: string): string => text.replaceAll('|', '\\|');
  const sections = byNamespace(operators).map(([namespace, members]) => {
    const rows = members.map((operator) => {
      const formerly = operator.aliases.length > 0 ? ` Also written ${operator.aliases.join(', ')}.` : '';
      const properties = operator.properties.map((property) => `\`${signature(property)}\``).join(', ');
      const summary = (operator.summary + formerly).replaceAll('<', '&lt;');
      return `| ${[operator.name, inputRange(operator), summary, properties].map(cell).join(' | ')} |`;
    });
    return [
      `## ${namespace}`,
      '',
      '| Operator | Inputs | What it does | Properties |',
      '|---|---|---|---|',
      ...rows,
    ].join('\n');
  });
  const introduction =
    'Made from the definitions by `npm run docs`. `shohin operators NAME` also describes each property. ' +
    'An operator that can hold an `Operand` has that as its `Value`.';
  return ['# Operators', introduction, ...sections].join('\n\n');
}
