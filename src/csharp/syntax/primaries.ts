import { Types } from '../../dotnet/index.js';
import { refuse, unsupported } from '../fault.js';
import { MAX_CHAIN } from '../limits.js';
import { parseCreation } from './creations.js';
import { Cursor } from './cursor.js';
import { parseArguments, parseExpression, parseLambdaParameters } from './expressions.js';
import { parseBlock } from './statements.js';
import type { HoleTokens } from './tokens.js';
import type { Expression, Hole, NamePart } from './tree.js';
import { parseType, tryTypeArguments, tryTypeName, TYPE_KEYWORDS } from './types.js';

/** What may follow `F<A, B>` if that is a name with type arguments, and not two comparisons. */
const AFTER_TYPE_ARGUMENTS = /^(?:[()\]}:;,.?|^&[]|==|!=|&&|\|\||\?\.)$/;

function parseNamePart(cursor: Cursor): NamePart {
  const name = cursor.name();
  const args = cursor.attempt(() => {
    const found = tryTypeArguments(cursor);
    return found && AFTER_TYPE_ARGUMENTS.test(cursor.symbol()) ? found : undefined;
  });
  return { name, args: args ?? [] };
}

function parseHole({ tokens, format }: HoleTokens, depth: number): Hole {
  const cursor = new Cursor(tokens, depth);
  const value = parseExpression(cursor);
  const alignment = cursor.take(',') ? parseExpression(cursor) : undefined;
  return cursor.atEnd ? { value, alignment, format } : cursor.expected('}');
}

export function inBrackets<Result>(cursor: Cursor, parse: (cursor: Cursor) => Result): Result {
  cursor.expect('(');
  const result = parse(cursor);
  if (cursor.is(',')) unsupported(cursor, 'a tuple of C# 7');
  cursor.expect(')');
  return result;
}

function parsePrimary(cursor: Cursor): Expression {
  const { kind, text, line, literal, parts } = cursor.peek();
  if (cursor.isName('global') && cursor.is('::', 1)) {
    cursor.at += 2;
    return { kind: 'type', type: { kind: 'named', global: true, parts: [parseNamePart(cursor)], line }, line };
  }
  if (kind === 'name') return { kind: 'name', ...parseNamePart(cursor), line };
  if (TYPE_KEYWORDS.has(cursor.symbol())) return { kind: 'type', type: tryTypeName(cursor)!, line };
  if (cursor.is('(')) return { kind: 'parenthesized', inner: inBrackets(cursor, parseExpression), line };
  cursor.next();
  if (literal !== undefined) return { kind: 'literal', ...literal, line };
  if (parts !== undefined) {
    const parsed = parts.map((part) => (typeof part === 'string' ? part : parseHole(part, cursor.depth)));
    return { kind: 'interpolation', parts: parsed, line };
  }
  switch (text) {
    case 'true':
    case 'false':
      return { kind: 'literal', type: Types.Boolean, value: text === 'true', line };
    case 'null':
      return { kind: 'literal', type: undefined, value: null, line };
    case 'this':
    case 'base':
      return { kind: text, line };
    case 'new':
      return parseCreation(cursor, line);
    case 'typeof':
    case 'sizeof':
    case 'default':
      if (!cursor.is('(')) unsupported({ line }, `${text} with no type (C# 7)`);
      if (cursor.is('<', 2) && /^[,>]$/.test(cursor.symbol(3)))
        unsupported({ line }, 'a generic type with no arguments');
      return { kind: text, type: inBrackets(cursor, parseType), line };
    case 'checked':
    case 'unchecked':
      return { kind: 'checked', checked: text === 'checked', inner: inBrackets(cursor, parseExpression), line };
    case 'delegate': {
      const parameters = cursor.is('(') ? parseLambdaParameters(cursor) : undefined;
      return { kind: 'lambda', parameters, body: parseBlock(cursor), line };
    }
    case 'stackalloc':
      return unsupported({ line }, text);
    case 'throw':
      return unsupported({ line }, 'throw inside an expression (C# 7)');
    default:
      cursor.at--;
      return cursor.expected('a value');
  }
}

function parseSuffixes(cursor: Cursor, first: Expression): Expression {
  let target = first;
  for (let count = 0; count <= MAX_CHAIN; count++) {
    const { line } = cursor;
    const symbol = cursor.symbol();
    if (symbol === '?.' || (symbol === '?' && cursor.is('[', 1))) {
      cursor.at++;
      const receiver: Expression = { kind: 'receiver', line };
      const start: Expression =
        symbol === '?' ? receiver : { kind: 'member', target: receiver, ...parseNamePart(cursor), line };
      return { kind: 'ifNotNull', target, rest: cursor.nested(() => parseSuffixes(cursor, start)), line };
    }
    if (cursor.take('.')) target = { kind: 'member', target, ...parseNamePart(cursor), line };
    else if (cursor.take('(')) target = { kind: 'call', target, args: parseArguments(cursor, ')'), line };
    else if (cursor.take('[')) target = { kind: 'index', target, args: parseArguments(cursor, ']'), line };
    else if (cursor.take('++') || cursor.take('--'))
      target = { kind: 'step', operator: symbol[0] as '+' | '-', operand: target, prefix: false, line };
    else return symbol === '->' ? unsupported(cursor, 'a pointer') : target;
  }
  return refuse(cursor, `an expression has more than the limit of ${MAX_CHAIN} members and calls in a row`);
}

export function parsePostfix(cursor: Cursor): Expression {
  return parseSuffixes(cursor, parsePrimary(cursor));
}
