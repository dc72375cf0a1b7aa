import { refuse } from '../fault.js';
import type { Cursor } from './cursor.js';
import { parseArguments, parseExpression } from './expressions.js';
import type { Expression, ExpressionOf, Initializer } from './tree.js';
import { parseRanks, parseType, withRanks } from './types.js';

function parseItems(cursor: Cursor): ExpressionOf<'items'> {
  const { line } = cursor;
  cursor.expect('{');
  return { kind: 'items', items: cursor.nested(() => cursor.list('}', () => parseInitialValue(cursor))), line };
}

/** What follows `=` in a declaration: an expression, or an array's items. */
export function parseInitialValue(cursor: Cursor): Expression {
  return cursor.is('{') ? parseItems(cursor) : parseExpression(cursor);
}

function takeAssignedName(cursor: Cursor): string | undefined {
  if (!cursor.isName() || !cursor.is('=', 1)) return undefined;
  const name = cursor.name();
  cursor.at++;
  return name;
}

function parseInitializer(cursor: Cursor): Initializer {
  const { line } = cursor;
  const name = takeAssignedName(cursor);
  if (name !== undefined)
    return { kind: 'member', name, value: cursor.is('{') ? parseInitializers(cursor) : parseExpression(cursor), line };
  if (cursor.take('[')) {
    const args = parseArguments(cursor, ']');
    cursor.expect('=');
    return { kind: 'index', args, value: parseExpression(cursor), line };
  }
  const args = cursor.take('{') ? cursor.list('}', () => parseExpression(cursor)) : [parseExpression(cursor)];
  return { kind: 'add', args, line };
}

function parseInitializers(cursor: Cursor): Initializer[] {
  return cursor.take('{') ? cursor.nested(() => cursor.list('}', () => parseInitializer(cursor))) : [];
}

function impliedName(value: Expression): string {
  if (value.kind === 'ifNotNull') return impliedName(value.rest);
  return value.kind === 'name' || value.kind === 'member' ? value.name : refuse(value, 'the member needs a name');
}

/** All that can follow `new`. */
export function parseCreation(cursor: Cursor, line: number): Expression {
  if (cursor.take('{')) {
    const members = cursor.list('}', () => {
      const name = takeAssignedName(cursor);
      const value = parseExpression(cursor);
      return { name: name ?? impliedName(value), value };
    });
    return { kind: 'anonymous', members, line };
  }
  if (cursor.is('[')) {
    const [rank = cursor.expected('[]')] = parseRanks(cursor);
    return { kind: 'newArray', type: undefined, rank, sizes: [], items: parseItems(cursor), line };
  }
  const type = parseType(cursor);
  if (type.kind === 'array')
    return { kind: 'newArray', type: type.element, rank: type.rank, sizes: [], items: parseItems(cursor), line };
  if (cursor.take('[')) {
    const sizes = cursor.list(']', () => parseExpression(cursor));
    const element = withRanks(type, parseRanks(cursor));
    const items = cursor.is('{') ? parseItems(cursor) : undefined;
    return { kind: 'newArray', type: element, rank: sizes.length, sizes, items, line };
  }
  if (!cursor.is('{') && !cursor.is('(')) cursor.expected('(');
  const args = cursor.take('(') ? parseArguments(cursor, ')') : [];
  return { kind: 'new', type, args, initializers: parseInitializers(cursor), line };
}
