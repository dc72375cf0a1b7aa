import { unsupported } from '../fault.js';
import type { Cursor } from './cursor.js';
import type { NamePart, TypeSyntax } from './tree.js';

export const TYPE_KEYWORDS: ReadonlyMap<string, string> = new Map(
  `bool:Boolean byte:Byte char:Char decimal:Decimal double:Double float:Single int:Int32 long:Int64 object:Object
  sbyte:SByte short:Int16 string:String uint:UInt32 ulong:UInt64 ushort:UInt16 void:Void`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

export function systemType(name: string, line: number): TypeSyntax {
  return { kind: 'named', global: true, line, parts: ['System', name].map((part) => ({ name: part, args: [] })) };
}

export function isVar(type: TypeSyntax): boolean {
  return type.kind === 'named' && type.parts.length === 1 && type.parts[0].name === 'var';
}

export function tryTypeArguments(cursor: Cursor): TypeSyntax[] | undefined {
  if (!cursor.is('<')) return undefined;
  return cursor.attempt(() => {
    const args: TypeSyntax[] = [];
    do {
      cursor.at++;
      const type = tryType(cursor);
      if (type === undefined) return undefined;
      args.push(type);
    } while (cursor.is(','));
    return cursor.take('>') ? args : undefined;
  });
}

/** A type's name, with no `?` or `[]` after it. */
export function tryTypeName(cursor: Cursor): TypeSyntax | undefined {
  const { line } = cursor;
  const keyword = TYPE_KEYWORDS.get(cursor.symbol());
  if (keyword !== undefined) return (cursor.at++, systemType(keyword, line));
  const global = cursor.isName('global') && cursor.is('::', 1);
  if (global) cursor.at += 2;
  if (!cursor.isName()) return undefined;
  const parts: NamePart[] = [];
  do parts.push({ name: cursor.name(), args: tryTypeArguments(cursor) ?? [] });
  while (cursor.isName(undefined, 1) && cursor.take('.'));
  return { kind: 'named', parts, global, line };
}

/** The number of dimensions in each `[]` or `[,]` here. */
export function parseRanks(cursor: Cursor): number[] {
  const ranks: number[] = [];
  while (cursor.is('[') && (cursor.is(']', 1) || cursor.is(',', 1))) {
    cursor.at++;
    let rank = 1;
    while (cursor.take(',')) rank++;
    cursor.expect(']');
    ranks.push(rank);
  }
  return ranks;
}

/** The first brackets are those of the outermost array. */
export function withRanks(type: TypeSyntax, ranks: readonly number[]): TypeSyntax {
  return ranks.reduceRight<TypeSyntax>((element, rank) => ({ kind: 'array', element, rank, line: type.line }), type);
}

/** `isNullable` says whether a `?` that follows belongs to the type. */
export function tryType(cursor: Cursor, isNullable = (): boolean => true): TypeSyntax | undefined {
  return cursor.nested(() => {
    const inner = cursor.attempt(() => tryTypeName(cursor));
    if (inner === undefined) return undefined;
    const nullable = cursor.is('?') && isNullable() && cursor.take('?');
    return withRanks(nullable ? { kind: 'nullable', inner, line: inner.line } : inner, parseRanks(cursor));
  });
}

export function parseType(cursor: Cursor): TypeSyntax {
  if (cursor.is('(')) unsupported(cursor, 'a tuple type of C# 7');
  const type = tryType(cursor) ?? cursor.expected('a type');
  return cursor.is('*') ? unsupported(cursor, 'a pointer') : type;
}
