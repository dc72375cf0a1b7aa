import type { Type } from '../../dotnet/index.js';
import type { ScriptFault } from '../fault.js';

export interface Located {
  readonly line: number;
}

export interface NamePart {
  readonly name: string;
  readonly args: readonly TypeSyntax[];
}

export type TypeSyntax = Located &
  (
    | { readonly kind: 'named'; readonly parts: readonly NamePart[]; readonly global: boolean }
    | { readonly kind: 'array'; readonly element: TypeSyntax; readonly rank: number }
    | { readonly kind: 'nullable'; readonly inner: TypeSyntax }
  );

export interface Argument {
  readonly name?: string;
  readonly mode?: 'ref' | 'out';
  readonly value: Expression;
}

export interface LambdaParameter {
  readonly name: string;
  readonly type?: TypeSyntax;
  readonly mode?: 'ref' | 'out';
  /** In a query, one parameter carries several range variables as its members. */
  readonly spreads?: boolean;
}

/** One entry between the braces that follow `new`. */
export type Initializer = Located &
  (
    | { readonly kind: 'member'; readonly name: string; readonly value: Expression | readonly Initializer[] }
    | { readonly kind: 'index'; readonly args: readonly Argument[]; readonly value: Expression }
    | { readonly kind: 'add'; readonly args: readonly Expression[] }
  );

export interface Hole {
  readonly value: Expression;
  readonly alignment?: Expression;
  readonly format?: string;
}

interface ExpressionKinds {
  /** The type is undefined for `null`. */
  literal: { type: Type | undefined; value: unknown };
  interpolation: { parts: readonly (string | Hole)[] };
  name: NamePart;
  /** A keyword such as `int`, or a name after `global::`. */
  type: { type: TypeSyntax };
  this: object;
  base: object;
  member: NamePart & { target: Expression };
  /** `target?.rest`, where `rest` starts from a `receiver`. */
  ifNotNull: { target: Expression; rest: Expression };
  receiver: object;
  call: { target: Expression; args: readonly Argument[] };
  index: { target: Expression; args: readonly Argument[] };
  parenthesized: { inner: Expression };
  unary: { operator: string; operand: Expression };
  step: { operator: '+' | '-'; operand: Expression; prefix: boolean };
  binary: { operator: string; left: Expression; right: Expression };
  /** `operator` is that of a compound assignment. */
  assign: { operator: string | undefined; target: Expression; value: Expression };
  conditional: { condition: Expression; whenTrue: Expression; whenFalse: Expression };
  cast: { type: TypeSyntax; operand: Expression };
  is: { type: TypeSyntax; operand: Expression };
  as: { type: TypeSyntax; operand: Expression };
  typeof: { type: TypeSyntax };
  sizeof: { type: TypeSyntax };
  default: { type: TypeSyntax };
  checked: { checked: boolean; inner: Expression };
  /** `delegate { … }` has no parameter list, and fits any. */
  lambda: { parameters: readonly LambdaParameter[] | undefined; body: Expression | Block };
  new: { type: TypeSyntax; args: readonly Argument[]; initializers: readonly Initializer[] };
  newArray: { type: TypeSyntax | undefined; rank: number; sizes: readonly Expression[]; items?: ExpressionOf<'items'> };
  items: { items: readonly Expression[] };
  anonymous: { members: readonly { readonly name: string; readonly value: Expression }[] };
}

type Nodes<Kinds> = { [Kind in keyof Kinds]: Readonly<Kinds[Kind] & { kind: Kind }> & Located };

export type ExpressionOf<Kind extends keyof ExpressionKinds> = Nodes<ExpressionKinds>[Kind];
export type Expression = ExpressionOf<keyof ExpressionKinds>;

export interface Declarator extends Located {
  readonly name: string;
  readonly value?: Expression;
}

export interface SwitchSection {
  /** Undefined stands for `default`. */
  readonly labels: readonly (Expression | undefined)[];
  readonly statements: readonly Statement[];
}

export interface CatchClause extends Located {
  readonly type?: TypeSyntax;
  readonly name?: string;
  readonly filter?: Expression;
  readonly body: Block;
}

interface StatementKinds {
  block: { statements: readonly Statement[] };
  expression: { value: Expression };
  locals: { type: TypeSyntax; declarators: readonly Declarator[]; isConstant: boolean };
  if: { condition: Expression; whenTrue: Statement; whenFalse?: Statement };
  while: { condition: Expression; body: Statement };
  do: { condition: Expression; body: Statement };
  for: { start: readonly Statement[]; condition?: Expression; steps: readonly Expression[]; body: Statement };
  foreach: { type: TypeSyntax; name: string; source: Expression; body: Statement };
  switch: { value: Expression; sections: readonly SwitchSection[] };
  gotoCase: { label: Expression | undefined };
  break: object;
  continue: object;
  return: { value?: Expression };
  /** With no value, `yield break`. */
  yield: { value?: Expression };
  throw: { value?: Expression };
  try: { body: Block; catches: readonly CatchClause[]; final?: Block };
  using: { resource: StatementOf<'locals' | 'expression'>; body: Statement };
  lock: { value: Expression; body: Statement };
  checkedBlock: { checked: boolean; body: Block };
}

export type StatementOf<Kind extends keyof StatementKinds> = Nodes<StatementKinds>[Kind];
export type Statement = StatementOf<keyof StatementKinds>;
export type Block = StatementOf<'block'>;

export interface Attribute extends Located {
  /** Without its namespace or the `Attribute` at its end. */
  readonly name: string;
  readonly args: readonly Argument[];
}

export interface Declared extends Located {
  readonly name: string;
  readonly attributes: readonly Attribute[];
  readonly modifiers: ReadonlySet<string>;
}

export interface ParameterSyntax extends Located {
  readonly name: string;
  readonly type: TypeSyntax;
  readonly mode?: 'ref' | 'out';
  readonly isParams: boolean;
  readonly isThis: boolean;
  readonly default?: Expression;
}

export interface TypeParameterSyntax {
  readonly name: string;
  readonly bounds: TypeSyntax[];
  /** `class`, `struct` and `new`. */
  readonly flags: Set<string>;
}

export type Body = Expression | Block;

/** Also constructors (`new`, `static`) and operators (`op_Addition`). */
export interface MethodSyntax extends Declared {
  readonly kind: 'method';
  readonly returns: TypeSyntax;
  readonly typeParameters: readonly TypeParameterSyntax[];
  readonly parameters: readonly ParameterSyntax[];
  readonly body?: Body;
  readonly implemented?: TypeSyntax;
  readonly chained?: Located & { readonly to: 'this' | 'base'; readonly args: readonly Argument[] };
}

export interface AccessorSyntax extends Located {
  readonly modifiers: ReadonlySet<string>;
  readonly body?: Body;
}

/** Also indexers, whose name is `this`, and events that have accessors. */
export interface PropertySyntax extends Declared {
  readonly kind: 'property';
  readonly type: TypeSyntax;
  readonly parameters: readonly ParameterSyntax[];
  readonly accessors: Readonly<Partial<Record<'get' | 'set' | 'add' | 'remove', AccessorSyntax>>>;
  readonly value?: Expression;
  readonly implemented?: TypeSyntax;
}

/** Also constants, plain events and an enum's members. */
export interface FieldSyntax extends Declared {
  readonly kind: 'field';
  readonly type: TypeSyntax;
  readonly value?: Expression;
}

export interface TypeDeclaration extends Declared {
  readonly kind: 'class' | 'struct' | 'interface' | 'enum' | 'delegate';
  readonly typeParameters: readonly TypeParameterSyntax[];
  readonly bases: readonly TypeSyntax[];
  readonly members: readonly MemberSyntax[];
}

export type MemberSyntax = MethodSyntax | PropertySyntax | FieldSyntax | TypeDeclaration;

/** A namespace's body, or a whole file, with the `using` lines at its head. */
export interface NamespaceSyntax {
  readonly name: string;
  readonly outer: NamespaceSyntax | undefined;
  readonly usings: string[];
  readonly aliases: Map<string, TypeSyntax>;
  readonly staticUsings: TypeSyntax[];
}

export interface FileSyntax {
  readonly types: readonly { readonly declaration: TypeDeclaration; readonly namespace: NamespaceSyntax }[];
  readonly namespaces: readonly NamespaceSyntax[];
  /** Every identifier in it. */
  readonly words: ReadonlySet<string>;
  /** Every run of names with dots between them, which may start with a namespace. */
  readonly dottedNames: ReadonlySet<string>;
  /** The first thing that could not be read. The declarations around it are still here. */
  readonly fault: ScriptFault | undefined;
}
