import { instanceAttribute, type XmlElement } from '../../document/xml.js';
import type { NamedValue } from '../drawing/diagram.js';

/** These say what a node is, or only how the file spells it. */
const isAboutType = (attribute: string): boolean => /^(xmlns(:.*)?|.*:(type|nil)|TypeArguments)$/.test(attribute);
const withoutPrefixes = (names: string): string => names.replace(/[\w.-]+:/g, '');

/** All that the file says of a node but for the workflow inside it, a value each: `Operand.Value`, `Property[2].Name`. */
export function writtenProperties(element: XmlElement, holdsWorkflow: boolean): NamedValue[] {
  const children = element.children.filter(({ name }) => !(holdsWorkflow && name === 'Workflow'));
  return flatten({ ...element, children }, '');
}

function flatten({ attributes, children }: XmlElement, prefix: string): NamedValue[] {
  const own = [...attributes].filter(([name]) => !isAboutType(name));
  const totals = new Map<string, number>();
  for (const { name } of children) totals.set(name, (totals.get(name) ?? 0) + 1);
  const seen = new Map<string, number>();
  return [
    ...own.map(([name, value]): NamedValue => [prefix + name, value]),
    ...children.flatMap((child) => {
      const position = seen.get(child.name) ?? 0;
      seen.set(child.name, position + 1);
      const name = prefix + child.name + (totals.get(child.name)! > 1 ? `[${position}]` : '');
      const inner = flatten(child, `${name}.`);
      const value = valueOf(child);
      return value === '' && inner.length > 0 ? inner : [[name, value] as const, ...inner];
    }),
  ];
}

function valueOf(element: XmlElement): string {
  if (instanceAttribute(element, 'nil') === 'true') return '(null)';
  const [type, args] = [instanceAttribute(element, 'type'), element.attributes.get('TypeArguments')];
  if (type === undefined) return element.text;
  return `${withoutPrefixes(args === undefined ? type : `${type}<${args}>`)} ${element.text}`.trimEnd();
}
