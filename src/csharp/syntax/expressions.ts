import { refuse, unsupported } from '../fault.js';
import { MAX_CHAIN } from '../limits.js';
import type { Cursor } from './cursor.js';
import { parsePostfix } from './primaries.js';
import { parseQuery, startsQuery } from './queries.js';
import { parseBlock } from './statements.js';
import type { Argument, Expression, LambdaParameter, TypeSyntax } from './tree.js';
import { parseType, tryType, TYPE_KEYWORDS } from './types.js';

const LEVELS = ['??', '||', '&&', '|', '^', '&', '== !=', '< > <= >= is as', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(' ').map((symbol) => [symbol, rank] as const)));
const ASSIGNMENT = /^(?:[-+*/%&|^]|<<|>>)?=$/;
const OPERAND_KEYWORDS = /^(?:[(!~]|this|base|new|null|true|false|typeof|sizeof|default|checked|unchecked|delegate)$/;

/** The operator here, and how many tokens it takes. */
export function operatorAt(cursor: Cursor): [operator: string, length: number] {
  const joins = (symbol: string, ahead: number): boolean =>
    cursor.is(symbol, ahead) && cursor.peek(ahead).start === cursor.peek().start + ahead;
  if (!cursor.is('>')) return [cursor.symbol(), 1];
  if (joins('>', 1)) return joins('=', 2) ? ['>>=', 3] : ['>>', 2];
  return joins('=', 1) ? ['>=', 2] : ['>', 1];
}

/** Whether an operand with no sign starts there. */
function startsOperand(cursor: Cursor, ahead = 0): boolean {
  const { kind, text } = cursor.peek(ahead);
  return kind === 'symbol' ? OPERAND_KEYWORDS.test(text) || TYPE_KEYWORDS.has(text) : kind !== 'end';
}

export function parseMode(cursor: Cursor): 'ref' | 'out' | undefined {
  return cursor.take('ref') ? 'ref' : cursor.take('out') ? 'out' : undefined;
}

export function parseArguments(cursor: Cursor, close: string): Argument[] {
  return cursor.list(close, () => {
    const name = cursor.isName() && cursor.is(':', 1) ? [cursor.name(), cursor.next()][0] : undefined;
    const mode = parseMode(cursor);
    if (mode === 'out' && cursor.isName(undefined, 1)) unsupported(cursor, 'declaring a variable after out (C# 7)');
    return { name: name as string | undefined, mode, value: parseExpression(cursor) };
  });
}

export function parseLambdaParameters(cursor: Cursor): LambdaParameter[] {
  cursor.expect('(');
  return cursor.list(')', () => {
    const mode = parseMode(cursor);
    const type = cursor.is(',', 1) || cursor.is(')', 1) ? undefined : parseType(cursor);
    return { mode, type, name: cursor.name() };
  });
}

function tryLambda(cursor: Cursor): Expression | undefined {
  const { line } = cursor;
  if (cursor.isName('async') && (cursor.is('=>', 2) || cursor.is('delegate', 1) || cursor.is('(', 1)))
    unsupported(cursor, 'async');
  const isBare = cursor.isName() && cursor.is('=>', 1);
  if (!isBare && !(cursor.is('(') && cursor.is('=>', cursor.pastBrackets()))) return undefined;
  const parameters = isBare ? [{ name: cursor.name() }] : parseLambdaParameters(cursor);
  cursor.expect('=>');
  return { kind: 'lambda', parameters, body: cursor.is('{') ? parseBlock(cursor) : parseExpression(cursor), line };
}

export function parseExpression(cursor: Cursor): Expression {
  return cursor.nested(() => {
    const whole = tryLambda(cursor) ?? (startsQuery(cursor) ? parseQuery(cursor) : undefined);
    if (whole !== undefined) return whole;
    const left = parseBinary(cursor, 0);
    const { line } = cursor;
    if (cursor.take('?')) {
      const whenTrue = parseExpression(cursor);
      cursor.expect(':');
      return { kind: 'conditional', condition: left, whenTrue, whenFalse: parseExpression(cursor), line };
    }
    if (cursor.is('switch')) unsupported(cursor, 'a switch expression (C# 8)');
    const [operator, length] = operatorAt(cursor);
    if (!ASSIGNMENT.test(operator)) return left;
    cursor.at += length;
    const value = parseExpression(cursor);
    return { kind: 'assign', operator: operator.slice(0, -1) || undefined, target: left, value, line };
  });
}

const QUERY_WORDS = /^(from|let|where|join|on|equals|into|orderby|ascending|descending|select|group|by)$/;

function parseTypeTest(cursor: Cursor, kind: 'is' | 'as', operand: Expression, line: number): Expression {
  const type = tryType(cursor, () => !startsOperand(cursor, 1) && !/^[-+]+$/.test(cursor.symbol(1)));
  if (type === undefined || (cursor.isName() && !QUERY_WORDS.test(cursor.peek().text)))
    unsupported(cursor, 'a pattern (C# 7)');
  return { kind, type, operand, line };
}

function parseBinary(cursor: Cursor, least: number): Expression {
  let left = parseUnary(cursor);
  for (let count = 0; ; count++) {
    const { line } = cursor;
    const [operator, length] = operatorAt(cursor);
    const rank = PRECEDENCE.get(operator) ?? -1;
    if (rank < least) return left;
    if (count > MAX_CHAIN) refuse(cursor, `an expression has more than the limit of ${MAX_CHAIN} operands in a row`);
    cursor.at += length;
    if (operator === 'is' || operator === 'as') {
      left = parseTypeTest(cursor, operator, left, line);
    } else {
      const right = cursor.nested(() => parseBinary(cursor, operator === '??' ? rank : rank + 1));
      left = { kind: 'binary', operator, left, right, line };
    }
  }
}

/** `(a) - b` subtracts and `(int) - b` casts: a name in brackets is a type only if an operand follows. */
function tryCastType(cursor: Cursor): TypeSyntax | undefined {
  return cursor.attempt(() => {
    cursor.at++;
    const isKeyword = TYPE_KEYWORDS.has(cursor.symbol());
    const type = tryType(cursor);
    if (type !== undefined && cursor.is('*') && cursor.is(')', 1)) unsupported(cursor, 'a pointer');
    if (type === undefined || !cursor.take(')')) return undefined;
    if (isKeyword || type.kind !== 'named') return type;
    const goesOnWithQuery = cursor.isName() && QUERY_WORDS.test(cursor.peek().text) && cursor.queries > 0;
    return startsOperand(cursor) && !goesOnWithQuery ? type : undefined;
  });
}

function parseUnary(cursor: Cursor): Expression {
  const { line } = cursor;
  const operator = cursor.symbol();
  const operand = (): Expression => cursor.nested(() => parseUnary(cursor));
  if (operator === '++' || operator === '--')
    return (cursor.at++, { kind: 'step', operator: operator[0] as '+' | '-', operand: operand(), prefix: true, line });
  if (/^[-+!~]$/.test(operator)) return (cursor.at++, { kind: 'unary', operator, operand: operand(), line });
  if (operator === '*' || operator === '&') unsupported(cursor, 'a pointer');
  if (cursor.isName('await') && startsOperand(cursor, 1)) unsupported(cursor, 'await');
  const type = operator === '(' ? tryCastType(cursor) : undefined;
  return type === undefined ? parsePostfix(cursor) : { kind: 'cast', type, operand: operand(), line };
}
