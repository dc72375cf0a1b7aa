import { unsupported } from '../fault.js';
import { parseInitialValue } from './creations.js';
import type { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import { inBrackets } from './primaries.js';
import type { Block, CatchClause, Declarator, Expression, Statement, StatementOf, SwitchSection } from './tree.js';
import { parseType, tryType, TYPE_KEYWORDS } from './types.js';

export function parseBlock(cursor: Cursor): Block {
  const { line } = cursor;
  const statements: Statement[] = [];
  cursor.expect('{');
  while (!cursor.take('}')) statements.push(parseStatement(cursor));
  return { kind: 'block', statements, line };
}

export function parseDeclarators(cursor: Cursor): Declarator[] {
  return cursor.separated(() => {
    const { line } = cursor;
    return { name: cursor.name(), value: cursor.take('=') ? parseInitialValue(cursor) : undefined, line };
  });
}

/** A declaration of locals or an expression, without its semicolon. */
function parseSimple(cursor: Cursor): StatementOf<'locals' | 'expression'> {
  const { line, at } = cursor;
  if (cursor.isName('await') && cursor.isName(undefined, 1)) unsupported(cursor, 'await');
  if (TYPE_KEYWORDS.has(cursor.symbol()) && cursor.is('*', 1)) unsupported(cursor, 'a pointer');
  const type = tryType(cursor);
  if (type !== undefined && cursor.isName()) {
    if (/^[=,;]$/.test(cursor.symbol(1)))
      return { kind: 'locals', type, declarators: parseDeclarators(cursor), isConstant: false, line };
    if (cursor.is('(', 1) && type.kind !== 'nullable') unsupported(cursor, 'a local function (C# 7)');
  }
  cursor.at = at;
  return { kind: 'expression', value: parseExpression(cursor), line };
}

function valueBefore(cursor: Cursor, end: string): Expression | undefined {
  const value = cursor.is(end) ? undefined : parseExpression(cursor);
  cursor.expect(end);
  return value;
}

function parseFor(cursor: Cursor, line: number): Statement {
  cursor.expect('(');
  const start = cursor.list(';', () => parseSimple(cursor));
  const condition = valueBefore(cursor, ';');
  const steps = cursor.list(')', () => parseExpression(cursor));
  return { kind: 'for', start, condition, steps, body: parseStatement(cursor), line };
}

function parseForEach(cursor: Cursor, line: number): Statement {
  cursor.expect('(');
  const [type, name] = [parseType(cursor), cursor.name()];
  cursor.expect('in');
  const source = parseExpression(cursor);
  cursor.expect(')');
  return { kind: 'foreach', type, name, source, body: parseStatement(cursor), line };
}

function parseSwitch(cursor: Cursor, line: number): Statement {
  const value = inBrackets(cursor, parseExpression);
  const atLabel = (): boolean => cursor.is('case') || (cursor.is('default') && cursor.is(':', 1));
  const sections: SwitchSection[] = [];
  cursor.expect('{');
  while (!cursor.take('}')) {
    const [labels, statements]: [(Expression | undefined)[], Statement[]] = [[], []];
    if (!atLabel()) cursor.expected('case');
    while (atLabel()) {
      labels.push(cursor.next().text === 'case' ? parseExpression(cursor) : undefined);
      if (cursor.isName()) unsupported(cursor, 'a pattern (C# 7)');
      cursor.expect(':');
    }
    while (!atLabel() && !cursor.is('}')) statements.push(parseStatement(cursor));
    sections.push({ labels, statements });
  }
  return { kind: 'switch', value, sections, line };
}

function parseTry(cursor: Cursor, line: number): Statement {
  const body = parseBlock(cursor);
  const catches: CatchClause[] = [];
  while (cursor.take('catch')) {
    const { line } = cursor;
    const caught = cursor.is('(')
      ? inBrackets(cursor, () => ({ type: parseType(cursor), name: cursor.isName() ? cursor.name() : undefined }))
      : {};
    const filter = cursor.takeWord('when') ? inBrackets(cursor, parseExpression) : undefined;
    catches.push({ ...caught, filter, body: parseBlock(cursor), line });
  }
  if (catches.length === 0 && !cursor.is('finally')) cursor.expected('catch or finally');
  return { kind: 'try', body, catches, final: cursor.take('finally') ? parseBlock(cursor) : undefined, line };
}

const condition = (cursor: Cursor): Expression => inBrackets(cursor, parseExpression);

const BY_KEYWORD = new Map<string, (cursor: Cursor, line: number) => Statement>(
  Object.entries({
    ';': (_, line) => ({ kind: 'block', statements: [], line }),
    if: (cursor, line) => ({
      kind: 'if',
      condition: condition(cursor),
      whenTrue: parseStatement(cursor),
      whenFalse: cursor.take('else') ? parseStatement(cursor) : undefined,
      line,
    }),
    while: (cursor, line) => ({ kind: 'while', condition: condition(cursor), body: parseStatement(cursor), line }),
    do(cursor, line) {
      const body = parseStatement(cursor);
      cursor.expect('while');
      return ended(cursor, { kind: 'do', body, condition: condition(cursor), line });
    },
    for: parseFor,
    foreach: parseForEach,
    switch: parseSwitch,
    try: parseTry,
    break: (cursor, line) => ended(cursor, { kind: 'break', line }),
    continue: (cursor, line) => ended(cursor, { kind: 'continue', line }),
    return: (cursor, line) => ({ kind: 'return', value: valueBefore(cursor, ';'), line }),
    throw: (cursor, line) => ({ kind: 'throw', value: valueBefore(cursor, ';'), line }),
    goto(cursor, line) {
      if (!cursor.take('case') && !cursor.take('default')) unsupported(cursor, 'goto with a label');
      return { kind: 'gotoCase', label: valueBefore(cursor, ';'), line };
    },
    const(cursor, line) {
      const type = parseType(cursor);
      return ended(cursor, { kind: 'locals', type, declarators: parseDeclarators(cursor), isConstant: true, line });
    },
    using(cursor, line) {
      if (!cursor.is('(')) unsupported(cursor, 'a using declaration (C# 8)');
      return { kind: 'using', resource: inBrackets(cursor, parseSimple), body: parseStatement(cursor), line };
    },
    lock: (cursor, line) => ({ kind: 'lock', value: condition(cursor), body: parseStatement(cursor), line }),
    unsafe: (_, line) => unsupported({ line }, 'unsafe code'),
    fixed: (_, line) => unsupported({ line }, 'unsafe code'),
  } satisfies Record<string, (cursor: Cursor, line: number) => Statement>),
);

function ended(cursor: Cursor, statement: Statement): Statement {
  cursor.expect(';');
  return statement;
}

function parseStatement(cursor: Cursor): Statement {
  return cursor.nested(() => {
    const { line } = cursor;
    const keyword = cursor.symbol();
    const parse = BY_KEYWORD.get(keyword);
    if (parse !== undefined) return (cursor.at++, parse(cursor, line));
    if (keyword === '{') return parseBlock(cursor);
    if (keyword.endsWith('checked') && cursor.is('{', 1))
      return (cursor.at++, { kind: 'checkedBlock', checked: keyword === 'checked', body: parseBlock(cursor), line });
    if (cursor.isName('yield') && (cursor.is('return', 1) || cursor.is('break', 1)))
      return ((cursor.at += 2), { kind: 'yield', value: valueBefore(cursor, ';'), line });
    if (cursor.isName() && cursor.is(':', 1)) unsupported(cursor, 'a label');
    return ended(cursor, parseSimple(cursor));
  });
}
