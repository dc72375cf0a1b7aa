export type BinarySymbol = '||' | '&&' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '&' | '*' | '/' | '%';

export interface NewMember {
  readonly value: Syntax;
  readonly name?: string;
}

export type SyntaxBody =
  | { readonly kind: 'number' | 'string' | 'char'; readonly text: string }
  | { readonly kind: 'true' | 'false' | 'null' | 'it' | 'outerit' }
  | { readonly kind: 'unary'; readonly symbol: '-' | '!'; readonly operand: Syntax }
  | { readonly kind: 'binary'; readonly symbol: BinarySymbol; readonly left: Syntax; readonly right: Syntax }
  | { readonly kind: 'conditional'; readonly test: Syntax; readonly whenTrue: Syntax; readonly whenFalse: Syntax }
  | { readonly kind: 'new'; readonly members: readonly NewMember[] }
  | { readonly kind: 'index'; readonly owner: Syntax; readonly args: readonly Syntax[] }
  /** A call if it has `args`. With no owner, it is of `it`. */
  | { readonly kind: 'member'; readonly owner?: Syntax; readonly name: string; readonly args?: readonly Syntax[] }
  | { readonly kind: 'static'; readonly owner: string; readonly name: string; readonly args?: readonly Syntax[] }
  | { readonly kind: 'construct'; readonly type: string; readonly nullable: boolean; readonly args: readonly Syntax[] };

/** An expression as it is written, before names and types are looked at. */
export type Syntax = SyntaxBody & { readonly position: number };

/** The names that stand for a type wherever an operand starts. */
export const TYPE_NAMES = [
  'Object',
  'Boolean',
  'Char',
  'String',
  'SByte',
  'Byte',
  'Int16',
  'UInt16',
  'Int32',
  'UInt32',
  'Int64',
  'UInt64',
  'Single',
  'Double',
  'Decimal',
  'DateTime',
  'DateTimeOffset',
  'TimeSpan',
  'Guid',
  'Math',
  'Convert',
];
