import type { Node } from '../compiler/node.js';
import { fullNameOf } from '../document/type-name.js';
import { childOf, instanceAttribute } from '../document/xml.js';
import type { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { refusal } from './refusal.js';

/** One node of a path: a name, any `[Property=value]` conditions, and a `:line`. */
const STEP = /^(.*?)((?:\[[^=\]]+=[^\]]*\])*)(?::(\d+))?$/s;
const CONDITION = /\[([^=\]]+)=([^\]]*)\]/g;
const SEPARATOR = /[>/]/g;
const MOST_LISTED = 8;
const LONGEST_CONDITION = 40;

export type Matcher = (node: Node) => boolean;

export const ancestorsOf = (node: Node): Node[] => (node.parent ? [...ancestorsOf(node.parent), node.parent] : []);

const isAboutSubject = ({ role }: Node): boolean => role?.kind === 'declares-subject' || role?.kind === 'uses-subject';
const withoutExtension = (path: string): string => path.replaceAll('\\', '/').replace(/\.bonsai$/i, '');

/** A subject's name is not its nodes' name: it stands for the subject itself. */
function namesOf(node: Node): string[] {
  const { type } = node.source;
  const types = type === undefined ? [] : [type.name, fullNameOf(type)];
  const label = isAboutSubject(node) ? [] : [node.label];
  return [...label, ...types.map((name) => name.replace(/Builder$/, '')), ...types];
}

function nameMatcher(name: string): Matcher {
  if (name === '') return () => true;
  if (name.endsWith('.*'))
    return ({ source: { type } }) => type !== undefined && fullNameOf(type).startsWith(name.slice(0, -1));
  const path = withoutExtension(name);
  const typeName = name.slice(name.lastIndexOf('.') + 1);
  return (node) => {
    const included = node.source.element.attributes.get('Path');
    if (included !== undefined && withoutExtension(included) === path) return true;
    return (node.typeName.startsWith(typeName) || node.label === name) && namesOf(node).includes(name);
  };
}

function hasValue({ source }: Node, property: string, value: string): boolean {
  const child = childOf(source.element, property);
  return child !== undefined && (child.text || instanceAttribute(child, 'type')?.replace(/^.*:/, '') || '') === value;
}

function stepMatcher(step: string): Matcher {
  if (step === '') return () => false;
  const [, name, written, line] = STEP.exec(step)!;
  const hasName = nameMatcher(name);
  const conditions = [...written.matchAll(CONDITION)];
  return (node) =>
    (line === undefined || Number(line) === node.source.line) &&
    hasName(node) &&
    conditions.every(([, property, value]) => hasValue(node, property, value));
}

/** Names can hold a separator themselves, as `mm/deg` does, so every way of splitting the path is tried. */
export function matcher(selector: string, lastStep = stepMatcher): Matcher {
  const whole = lastStep(selector.trim());
  const splits = Array.from(selector.matchAll(SEPARATOR), ({ index }): Matcher => {
    const tail = lastStep(selector.slice(index + 1).trim());
    let head: Matcher | undefined;
    return (node) => tail(node) && ancestorsOf(node).some((head ??= matcher(selector.slice(0, index))));
  });
  return (node) => whole(node) || splits.some((split) => split(node));
}

/** For declarations: the selector may also end in the name of the subject. */
export function subjectMatcher(selector: string): Matcher {
  return matcher(selector, (step) => {
    const asNode = stepMatcher(step);
    return (node) => step === node.namedSubject || asNode(node);
  });
}

export const isWildcard = (selector: string): boolean => selector.endsWith('.*');

/** Of two selectors for one node, where neither chooses only some of the other's nodes, the one that says more is meant. */
export function specificity(selector: string): number {
  return (selector.match(/[>/[.]|:\d+$/g)?.length ?? 0) - (isWildcard(selector) ? 100 : 0);
}

export const outermost = (nodes: readonly Node[]): Node[] =>
  nodes.filter((node) => !ancestorsOf(node).some((ancestor) => nodes.includes(ancestor)));

/** The shortest of a few selectors that finds `node`, and among `all` nothing but `wanted`. */
export function selectorFor(node: Node, all: readonly Node[], wanted: ReadonlySet<Node> = new Set([node])): string {
  const [name, fullName] = namesOf(node).filter((each, at, names) => names.indexOf(each) === at);
  const above = ancestorsOf(node);
  const own = `${name}:${node.source.line}`;
  const exact = [...above.map(({ label, source }) => `${label}:${source.line}`), own].join(' > ');
  const candidates = [name, fullName ?? name, [...above.map(({ label }) => label), name].join(' > '), own];
  return candidates.find((each) => all.filter(matcher(each)).every((found) => wanted.has(found))) ?? exact;
}

/** The same, but by a property's value where that saves a line number, which the next edit of the file would change. */
export function lastingSelectorFor(node: Node, all: readonly Node[]): string {
  const usual = selectorFor(node, all);
  if (!/:\d+$/.test(usual)) return usual;
  const conditions = node.source.element.children
    .filter(({ text }) => text !== '' && text.length <= LONGEST_CONDITION && !/[\]\p{Cc}]/u.test(text))
    .map(({ name, text }) => `${namesOf(node)[0]}[${name}=${text}]`);
  const findsOnlyIt = (selector: string): boolean => {
    const found = all.filter(matcher(selector));
    return found.length === 1 && found[0] === node;
  };
  return conditions.find(findsOnlyIt) ?? usual;
}

export function noSuchNode(option: string, selector: string, nodes: readonly Node[]): ShohinError {
  const last = selector.split('>').at(-1)!.trim();
  const elsewhere = nodes.find(stepMatcher(STEP.exec(last)![1]));
  const hint = nodes.some((node) => isAboutSubject(node) && node.label === last)
    ? `${last} is a subject: push into it, and read its values, by that name`
    : elsewhere !== undefined
      ? `there is ${elsewhere.path.join(' > ')}, on line ${elsewhere.source.line}`
      : hintForName(
          last,
          nodes.flatMap((node) => namesOf(node).filter((name) => name.includes('.') === last.includes('.'))),
        );
  return refusal('unknown-node', `${option}: nothing matches '${selector}'`, hint);
}

export function ambiguous(what: string, selectors: readonly string[]): ShohinError {
  const listed = selectors.slice(0, MOST_LISTED).map((selector) => `'${selector}'`);
  const hint = `choose one: ${listed.join(', ')}${selectors.length > MOST_LISTED ? ', …' : ''}`;
  return refusal('ambiguous-name', `${what} matches ${selectors.length} nodes`, hint);
}
