import { ShohinError } from '../support/errors.js';
import { quote } from '../dotnet/faults.js';
import { chain, identity, parseText, tupleOf, type Converter, type Type } from '../dotnet/index.js';
import { requireIndexer } from '../dotnet/members/indexers.js';
import { requireMember } from '../dotnet/members/properties.js';

export interface Selection {
  readonly type: Type;
  /** `identity` when the whole value is selected. */
  readonly select: Converter;
}

export interface SelectedMember extends Selection {
  /** As it is written in the selector. Empty when there is no selector. */
  readonly path: string;
}

const MOST_STEPS = 200;
const MOST_MEMBERS = 1000;
const ITEMS_BEFORE_REST = 7;

function badSelector(selector: string, cause: string): never {
  throw new ShohinError('bad-selector', `the selector ${quote(selector)} ${cause}`);
}

/** Splits at the commas that are outside brackets. */
function splitPaths(selector: string): string[] {
  const paths = [''];
  let depth = 0;
  for (const character of selector) {
    if (character === '[') depth++;
    if (character === ']') depth--;
    if (character === ',' && depth <= 0) paths.push('');
    else paths[paths.length - 1] += character;
  }
  if (depth > 0) badSelector(selector, 'has a [ that is not closed');
  if (paths.length > MOST_MEMBERS) badSelector(selector, `has more than ${MOST_MEMBERS} members`);
  return paths.map((path) => path.trim() || badSelector(selector, 'has an empty member'));
}

function indexed({ type, select }: Selection, keysText: string): Selection {
  const texts = keysText.split(',').filter((text) => text !== '');
  const { parameters, returns, get } = requireIndexer(type, texts.length);
  const keys = texts.map((text, index) => parseText(parameters[index], text)) as never[];
  return { type: returns, select: chain(select, (owner) => get(owner, ...keys)) };
}

function selectPath(path: string, type: Type): Selection {
  if (path.split(/[.[]/).length > MOST_STEPS) badSelector(path, `is more than ${MOST_STEPS} deep`);
  let selection: Selection = { type, select: identity };
  for (const [position, step] of path.split('.').entries()) {
    const name = step.split('[', 1)[0];
    if (name === '') badSelector(path, step === '' ? 'has an empty member' : 'needs a member before [, such as it[0]');
    if (name !== 'it' || position > 0) {
      const member = requireMember(selection.type, name);
      selection = { type: member.type, select: chain(selection.select, member.get) };
    }
    for (const [, keys, closed] of step.matchAll(/\[([^\]]*)(\]?)/g)) {
      selection = closed ? indexed(selection, keys) : badSelector(path, 'has a [ that is not closed');
    }
  }
  return selection;
}

/** Each member that a selector such as `Item1.X,it[2]` names. An empty one names the whole value. */
export function selectMembers(selector: string | null | undefined, type: Type): SelectedMember[] {
  if (!selector?.trim()) return [{ path: '', type, select: identity }];
  return splitPaths(selector).map((path) => ({ path, ...selectPath(path, type) }));
}

/** A tuple of the parts. Past seven, the others nest in its `Rest`. */
export function tupleSelection(parts: readonly Selection[]): Selection {
  const items =
    parts.length > ITEMS_BEFORE_REST
      ? [...parts.slice(0, ITEMS_BEFORE_REST), tupleSelection(parts.slice(ITEMS_BEFORE_REST))]
      : parts;
  const type = tupleOf(items.map(({ type }) => type));
  const selects = items.map(({ select }) => select);
  const [first, second, third] = selects;
  if (items.length === 2) return { type, select: (value) => [first(value), second(value)] };
  if (items.length === 3) return { type, select: (value) => [first(value), second(value), third(value)] };
  return { type, select: (value) => selects.map((select) => select(value)) };
}

/** One member as it is, or several as a tuple. */
export function compileSelector(selector: string | null | undefined, type: Type): Selection {
  const members = selectMembers(selector, type);
  return members.length === 1 ? members[0] : tupleSelection(members);
}
