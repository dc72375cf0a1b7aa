import { CONSTRUCTOR, INDEXER } from '../../dotnet/framework/callable.js';
import { orFault, ScriptFault, unsupported } from '../fault.js';
import { parseInitialValue } from './creations.js';
import type { Cursor } from './cursor.js';
import { operatorAt, parseArguments, parseExpression, parseMode } from './expressions.js';
import { BINARY_OPERATORS, UNARY_OPERATORS } from './operator-names.js';
import { parseBlock, parseDeclarators } from './statements.js';
import type {
  AccessorSyntax,
  Attribute,
  Body,
  Declared,
  MemberSyntax,
  MethodSyntax,
  ParameterSyntax,
  PropertySyntax,
  TypeParameterSyntax,
  TypeSyntax,
} from './tree.js';
import { parseType, systemType } from './types.js';

export type Head = Omit<Declared, 'name'>;

export const STATIC_CONSTRUCTOR = 'static';

const MODIFIER =
  /^(public|private|protected|internal|static|readonly|const|virtual|override|abstract|sealed|new|volatile|extern|unsafe|event)$/;
/** Other attributes are for the editor or a serializer, and change nothing that the code does. */
const ATTRIBUTES_THAT_CHANGE_CODE = /^(Conditional|FieldOffset|Caller(MemberName|FilePath|LineNumber)|Optional)$/;

/** Notes a fault and reads on. */
function lacks(cursor: Cursor, construct: string): void {
  cursor.fault ??= new ScriptFault(`${construct} is not supported`, cursor.line);
}

export function parseAttributes(cursor: Cursor): Attribute[] {
  const attributes: Attribute[] = [];
  while (cursor.take('[')) {
    if (cursor.is(':', 1)) cursor.at += 2;
    cursor.list(']', () => {
      const type = parseType(cursor);
      const name = type.kind === 'named' ? type.parts.at(-1)!.name.replace(/Attribute$/, '') : '';
      if (ATTRIBUTES_THAT_CHANGE_CODE.test(name)) lacks(cursor, `the attribute ${name}`);
      attributes.push({ name, args: cursor.take('(') ? parseArguments(cursor, ')') : [], line: type.line });
    });
  }
  return attributes;
}

export function parseHead(cursor: Cursor): Head {
  const attributes = parseAttributes(cursor);
  const modifiers = new Set<string>();
  const isWord = (word: string): boolean => cursor.isName(word) && !/^[(;=,{]$/.test(cursor.symbol(2));
  while (MODIFIER.test(cursor.symbol()) || cursor.isName('partial') || isWord('async')) {
    const { text } = cursor.peek();
    if (/^(async|extern|unsafe)$/.test(text)) lacks(cursor, text);
    modifiers.add(cursor.next().text);
  }
  return { attributes, modifiers, line: cursor.line };
}

export function parseParameters(cursor: Cursor, close = ')'): ParameterSyntax[] {
  cursor.expect(close === ')' ? '(' : '[');
  return cursor.list(close, () => {
    parseAttributes(cursor);
    const { line } = cursor;
    const [isThis, isParams, mode] = [cursor.take('this'), cursor.take('params'), parseMode(cursor)];
    const [type, name] = [parseType(cursor), cursor.name()];
    return {
      name,
      type,
      mode,
      isThis,
      isParams,
      default: cursor.take('=') ? parseExpression(cursor) : undefined,
      line,
    };
  });
}

export function parseConstraints(cursor: Cursor, parameters: readonly TypeParameterSyntax[]): void {
  while (cursor.takeWord('where')) {
    const name = cursor.name();
    const parameter = parameters.find((each) => each.name === name) ?? cursor.expected('a type parameter');
    cursor.expect(':');
    cursor.separated(() => {
      if (!/^(class|struct|new)$/.test(cursor.symbol())) return parameter.bounds.push(parseType(cursor));
      parameter.flags.add(cursor.next().text);
      return cursor.take('(') && cursor.expect(')');
    });
  }
}

/** A body that cannot be read is stepped over, so that the signatures around it still can be. */
function parseBody(cursor: Cursor): Body | undefined {
  if (cursor.take(';')) return undefined;
  if (cursor.take('=>')) {
    const value = parseExpression(cursor);
    cursor.expect(';');
    return value;
  }
  const { at, line } = cursor;
  if (!cursor.is('{')) cursor.expected('{');
  const block = orFault(() => parseBlock(cursor), line);
  if (!(block instanceof ScriptFault)) return block;
  cursor.fault ??= block;
  cursor.at = at;
  cursor.at += cursor.pastBrackets();
  return { kind: 'block', statements: [], line };
}

type MethodStart = Pick<MethodSyntax, 'name' | 'returns' | 'implemented'> & { typeParameters?: TypeParameterSyntax[] };

function parseMethod(cursor: Cursor, head: Head, { typeParameters = [], ...start }: MethodStart): MethodSyntax {
  const parameters = parseParameters(cursor);
  parseConstraints(cursor, typeParameters);
  let chained: MethodSyntax['chained'];
  if (cursor.take(':')) {
    const { line } = cursor;
    const to = cursor.take('this') ? 'this' : cursor.take('base') ? 'base' : cursor.expected('this or base');
    cursor.expect('(');
    chained = { to, args: parseArguments(cursor, ')'), line };
  }
  return { kind: 'method', ...head, ...start, typeParameters, parameters, chained, body: parseBody(cursor) };
}

function parseOperator(cursor: Cursor, head: Head, returns: TypeSyntax): MethodSyntax {
  const [symbol, length] = operatorAt(cursor);
  cursor.at += length;
  const method = parseMethod(cursor, head, { name: '', returns });
  const names = (method.parameters.length === 1 ? UNARY_OPERATORS : BINARY_OPERATORS).get(symbol);
  return { ...method, name: names?.method ?? unsupported(head, `operator ${symbol}`) };
}

function parseAccessors(cursor: Cursor): Pick<PropertySyntax, 'accessors' | 'value'> {
  if (cursor.is('=>'))
    return { accessors: { get: { modifiers: new Set(), line: cursor.line, body: parseBody(cursor) } } };
  const accessors: Record<string, AccessorSyntax> = {};
  cursor.expect('{');
  while (!cursor.take('}')) {
    const { modifiers, line } = parseHead(cursor);
    if (!/^(get|set|add|remove)$/.test(cursor.peek().text)) cursor.expected('get or set');
    accessors[cursor.name()] = { modifiers, line, body: parseBody(cursor) };
  }
  if (!cursor.take('=')) return { accessors };
  const value = parseInitialValue(cursor);
  cursor.expect(';');
  return { accessors, value };
}

function typeParameterOf(type: TypeSyntax): TypeParameterSyntax {
  return { name: type.kind === 'named' ? type.parts[0].name : '', bounds: [], flags: new Set() };
}

/** A member that is not a type. One declaration of fields may give several. */
export function parseMember(cursor: Cursor, head: Head): MemberSyntax[] {
  if (cursor.is('~')) unsupported(cursor, 'a finalizer');
  if (cursor.isName() && cursor.is('(', 1)) {
    cursor.at++;
    const name = head.modifiers.has('static') ? STATIC_CONSTRUCTOR : CONSTRUCTOR;
    return [parseMethod(cursor, head, { name, returns: systemType('Void', head.line) })];
  }
  if (cursor.is('implicit') || cursor.is('explicit')) {
    const name = cursor.next().text === 'implicit' ? 'op_Implicit' : 'op_Explicit';
    cursor.expect('operator');
    return [parseMethod(cursor, head, { name, returns: parseType(cursor) })];
  }
  const type = parseType(cursor);
  if (cursor.take('operator')) return [parseOperator(cursor, head, type)];
  if (cursor.take('this')) {
    const parameters = parseParameters(cursor, ']');
    return [{ kind: 'property', ...head, name: INDEXER, type, parameters, ...parseAccessors(cursor) }];
  }
  if (/^[=,;]$/.test(cursor.symbol(1))) {
    const declarators = parseDeclarators(cursor);
    cursor.expect(';');
    return declarators.map((declarator) => ({ kind: 'field', ...head, ...declarator, type }));
  }
  // `IShape.Area` and `Pick<T>` both read as a type's name.
  const path = cursor.isName() ? parseType(cursor) : undefined;
  if (path?.kind !== 'named') return cursor.expected('a name');
  const { name, args } = path.parts.at(-1)!;
  const implemented = path.parts.length > 1 ? { ...path, parts: path.parts.slice(0, -1) } : undefined;
  return cursor.is('(')
    ? [parseMethod(cursor, head, { name, returns: type, implemented, typeParameters: args.map(typeParameterOf) })]
    : [{ kind: 'property', ...head, name, type, implemented, parameters: [], ...parseAccessors(cursor) }];
}
