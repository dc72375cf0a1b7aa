import type { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import type { Expression, LambdaParameter, TypeSyntax } from './tree.js';
import { parseType, tryType } from './types.js';

export function startsQuery(cursor: Cursor): boolean {
  if (!cursor.isName('from')) return false;
  const { at } = cursor;
  cursor.at++;
  const starts = cursor.is('in', 1) || (tryType(cursor) !== undefined && cursor.isName() && cursor.is('in', 1));
  cursor.at = at;
  return starts;
}

/** Turns a query into the method calls that C# defines it as. */
class Query {
  private source!: Expression;
  private variables: string[] = [];

  constructor(private readonly cursor: Cursor) {}

  parse(): Expression {
    const { cursor } = this;
    cursor.expect('from');
    const [name, source] = this.range();
    [this.source, this.variables] = [source, [name]];
    for (;;) {
      if (cursor.takeWord('from')) this.from();
      else if (cursor.takeWord('let')) this.let();
      else if (cursor.takeWord('where')) this.call('Where', this.overVariables());
      else if (cursor.takeWord('join')) this.join();
      else if (cursor.takeWord('orderby')) this.orderBy();
      else {
        this.finish();
        if (!cursor.takeWord('into')) return this.source;
        this.variables = [cursor.name()];
      }
    }
  }

  private range(): [name: string, source: Expression] {
    const { cursor } = this;
    const type = cursor.is('in', 1) ? undefined : parseType(cursor);
    const name = cursor.name();
    cursor.expect('in');
    const source = parseExpression(cursor);
    return [name, type === undefined ? source : callOn(source, 'Cast', [], [type])];
  }

  private get parameter(): LambdaParameter {
    return this.variables.length === 1 ? { name: this.variables[0] } : { name: '<range>', spreads: true };
  }

  private overVariables(body = parseExpression(this.cursor), ...more: string[]): Expression {
    return { kind: 'lambda', parameters: [this.parameter, ...more.map((name) => ({ name }))], body, line: body.line };
  }

  private call(name: string, ...args: Expression[]): void {
    this.source = callOn(this.source, name, args);
  }

  /** A lambda that gives all the range variables so far and one more, which is its own parameter if it has no value. */
  private adding(name: string, value?: Expression): Expression {
    const { line } = this.cursor;
    const read = (variable: string): Expression => ({ kind: 'name', name: variable, args: [], line });
    const members = [
      ...this.variables.map((name) => ({ name, value: read(name) })),
      { name, value: value ?? read(name) },
    ];
    const lambda = this.overVariables({ kind: 'anonymous', members, line }, ...(value ? [] : [name]));
    this.variables.push(name);
    return lambda;
  }

  private from(): void {
    const [name, source] = this.range();
    this.call('SelectMany', this.overVariables(source), this.adding(name));
  }

  private let(): void {
    const name = this.cursor.name();
    this.cursor.expect('=');
    this.call('Select', this.adding(name, parseExpression(this.cursor)));
  }

  private join(): void {
    const { cursor } = this;
    const [name, inner] = this.range();
    cursor.expect('on');
    const outerKey = this.overVariables();
    cursor.expect('equals');
    const body = parseExpression(cursor);
    const innerKey: Expression = { kind: 'lambda', parameters: [{ name }], body, line: body.line };
    const group = cursor.takeWord('into') ? cursor.name() : undefined;
    this.call(group === undefined ? 'Join' : 'GroupJoin', inner, outerKey, innerKey, this.adding(group ?? name));
  }

  private orderBy(): void {
    let method = 'OrderBy';
    this.cursor.separated(() => {
      const key = this.overVariables();
      const descends = !this.cursor.takeWord('ascending') && this.cursor.takeWord('descending');
      this.call(descends ? `${method}Descending` : method, key);
      method = 'ThenBy';
    });
  }

  private finish(): void {
    const { cursor } = this;
    if (cursor.takeWord('select')) return this.call('Select', this.overVariables());
    if (!cursor.takeWord('group')) cursor.expected('select or group');
    const element = this.overVariables();
    cursor.expect('by');
    this.call('GroupBy', this.overVariables(), element);
  }
}

function callOn(target: Expression, name: string, values: Expression[], args: TypeSyntax[] = []): Expression {
  const { line } = values[0] ?? target;
  const member: Expression = { kind: 'member', target, name, args, line };
  return { kind: 'call', target: member, args: values.map((value) => ({ value })), line };
}

export function parseQuery(cursor: Cursor): Expression {
  cursor.queries++;
  try {
    return new Query(cursor).parse();
  } finally {
    cursor.queries--;
  }
}
