import { combineDelegates, removeDelegate, sameDelegate } from '../../dotnet/framework/delegates.js';
import { traitsOf } from '../../dotnet/framework/index.js';
import { sameObject } from '../../dotnet/framework/objects.js';
import {
  binaryOperation,
  formatterOf,
  nonNullable,
  nullableOf,
  sameType,
  Types,
  unaryOperation,
} from '../../dotnet/index.js';
import type { OperatorOverload, Type } from '../../dotnet/index.js';
import { refuse, unsupported } from '../fault.js';
import { operatorsFor, sameSignature } from '../symbols/lookup.js';
import { BINARY_OPERATORS, UNARY_OPERATORS } from '../syntax/operator-names.js';
import type { Located } from '../syntax/tree.js';
import { callMatch } from './calls.js';
import { constantTerm, hasType, NullType, sequence, temporary, type Context, type Term } from './context.js';
import { cast, convert, folded, implicitConversion } from './conversions.js';
import { resolveOverload } from './overloads.js';

const { Boolean: Bool, Int32, UInt32, Int64, UInt64, Single, Double, Decimal, String: Text } = Types;

const WHOLE: readonly Type[] = [Int32, UInt32, Int64, UInt64];
const NUMBERS: readonly Type[] = [...WHOLE, Single, Double, Decimal];

const isEquality = (symbol: string): boolean => symbol === '==' || symbol === '!=';
const isComparison = (symbol: string): boolean => /^([<>]=?|[=!]=)$/.test(symbol);
const isLifted = (operands: readonly Term[]): boolean =>
  operands.some(({ type }) => type.kind === 'nullable' || type === NullType);

/** The operands as the first of `types` to which they all convert, which is the type that C# computes in. */
function promoted(
  context: Context,
  operands: readonly Term[],
  types: readonly Type[],
  at: Located,
  lifts = isLifted(operands),
): Term[] | undefined {
  for (const type of types) {
    const conversions = operands.map((operand) =>
      implicitConversion(context, operand, lifts ? nullableOf(type) : type, at),
    );
    if (conversions.every(Boolean)) return conversions.map((conversion) => conversion!());
  }
  return undefined;
}

function applying(
  context: Context,
  type: Type,
  apply: (...operands: never[]) => unknown,
  operands: readonly Term[],
  inline?: string,
): Term {
  const values = operands.map(({ constant }) => constant?.value as never);
  const known = operands.every(({ constant }) => constant) ? folded(context, type, () => apply(...values)) : undefined;
  return (
    known ?? { type, code: inline ?? `${context.unit.constant(apply)}(${operands.map(({ code }) => code).join()})` }
  );
}

/** Both operands have the type to compute in. `symbol` is one of the parser's operators. */
function compute(context: Context, symbol: string, left: Term, right: Term): Term {
  const { type, apply } = binaryOperation(BINARY_OPERATORS.get(symbol)!.engine, left.type, right.type, {
    checked: context.isChecked,
  })!;
  const isNative =
    left.type === Double || (isComparison(symbol) && left.type.kind !== 'nullable' && left.type !== Decimal);
  return applying(
    context,
    type,
    apply,
    [left, right],
    isNative ? `(${left.code} ${symbol}${isEquality(symbol) ? '=' : ''} ${right.code})` : undefined,
  );
}

function numericBinary(context: Context, symbol: string, left: Term, right: Term, at: Located): Term | undefined {
  if (symbol === '<<' || symbol === '>>') {
    const lifts = isLifted([left, right]);
    const [[value] = [], [count] = []] = [
      promoted(context, [left], WHOLE, at, lifts),
      promoted(context, [right], [Int32], at, lifts),
    ];
    return value && count && compute(context, symbol, value, count);
  }
  const types = /^[&|^]$/.test(symbol) ? [...WHOLE, Bool] : isEquality(symbol) ? [...NUMBERS, Bool] : NUMBERS;
  const operands = promoted(context, [left, right], types, at);
  return operands && compute(context, symbol, operands[0], operands[1]);
}

const liftedLike = (type: Type, operands: readonly Term[]): Type => (isLifted(operands) ? nullableOf(type) : type);

/** An enum's value as its number. */
function underlying(context: Context, term: Term, at: Located): Term {
  const number = nonNullable(term.type).traits.enumeration?.underlying;
  return number ? cast(context, term, liftedLike(number, [term]), at) : term;
}

function enumBinary(context: Context, symbol: string, left: Term, right: Term, at: Located): Term | undefined {
  const operands = [left, right];
  const enums = operands.map(({ type }) => nonNullable(type)).filter(({ kind }) => kind === 'enum');
  if (enums.length === 0) return undefined;
  const result = numericBinary(context, symbol, underlying(context, left, at), underlying(context, right, at), at);
  if (result === undefined || isComparison(symbol)) return result;
  const type = symbol === '-' && enums.length === 2 ? enums[0].traits.enumeration!.underlying : enums[0];
  return cast(context, result, liftedLike(type, operands), at);
}

/** A value as it stands in a concatenation. */
export function textTerm(context: Context, term: Term, format?: string): Term {
  if (term.type === NullType) return constantTerm(context, Text, '');
  if (term.type === Text && (term.constant || term.isNeverNull))
    return term.constant?.value === null ? constantTerm(context, Text, '') : term;
  return {
    type: Text,
    code: `${context.unit.typed([term.type], (type) => formatterOf(type, format))}(${term.code})`,
    isNeverNull: true,
  };
}

function concatenation(context: Context, operands: readonly Term[]): Term {
  const [left, right] = operands.map((operand) => textTerm(context, operand));
  return {
    ...applying(context, Text, (a: string, b: string) => a + b, [left, right], `(${left.code}+${right.code})`),
    isNeverNull: true,
  };
}

/** An operator that one of the operands' types declares. On nullable structs it is lifted. */
function declaredOperator(
  context: Context,
  names: { method: string; engine: string },
  operands: readonly Term[],
  at: Located,
  symbol = '',
): Term | undefined {
  const owners = operands
    .filter(hasType)
    .map(({ type }) => nonNullable(type))
    .filter((type) => type !== Text);
  const all = owners.flatMap((type) =>
    operatorsFor(context.program, type, names.method, names.engine as OperatorOverload['name']),
  );
  const candidates = all.filter(
    (each, index) => all.findIndex((other) => sameSignature(context.program, each, other)) === index,
  );
  const call = (terms: readonly Term[]): Term | undefined => {
    const args = terms.map((term) => ({ term }));
    const match = resolveOverload(context, candidates, args, at);
    return match && callMatch(context, match, undefined, args, at);
  };
  const direct = candidates.length === 0 ? undefined : call(operands);
  if (direct !== undefined || candidates.length === 0 || !operands.some(({ type }) => type.kind === 'nullable'))
    return direct;
  const held = operands.map(() => temporary(context));
  const inner = call(operands.map(({ type }, index) => ({ type: nonNullable(type), code: held[index] })));
  if (inner === undefined) return undefined;
  const otherwise = isEquality(symbol) ? `${held[0]}${symbol}=${held[1]}` : isComparison(symbol) ? 'false' : 'null';
  const test = held.map((name) => `${name}!==null`).join('&&');
  return {
    type: isComparison(symbol) ? Bool : nullableOf(inner.type),
    code: sequence(
      ...operands.map(({ code }, index) => `${held[index]}=${code}`),
      `${test}?${inner.code}:${otherwise}`,
    ),
  };
}

function delegateBinary(context: Context, symbol: string, left: Term, right: Term, at: Located): Term | undefined {
  const type = [left.type, right.type].find((each) => traitsOf(each).role === 'delegate');
  const apply =
    symbol === '+' ? combineDelegates : symbol === '-' ? removeDelegate : isEquality(symbol) ? sameDelegate : undefined;
  if (type === undefined || apply === undefined) return undefined;
  const call = `${context.unit.constant(apply)}(${[left, right].map((operand) => convert(context, operand, type, at).code).join()})`;
  return isEquality(symbol) ? { type: Bool, code: symbol === '==' ? call : `(!${call})` } : { type, code: call };
}

function referenceEquality(context: Context, symbol: string, left: Term, right: Term): Term | undefined {
  const [operands, isEqual] = [[left, right], symbol === '=='];
  const withNull = operands.some(({ type }) => type === NullType);
  if (!withNull && operands.some((operand) => operand.type.valueType || !hasType(operand))) return undefined;
  const inline =
    withNull || operands.every(({ type }) => type.kind !== 'object')
      ? `(${left.code}${symbol}=${right.code})`
      : undefined;
  return applying(context, Bool, (a, b) => sameObject(a, b) === isEqual, operands, inline);
}

function logical(context: Context, symbol: string, operands: readonly Term[], at: Located): Term {
  const [left, right] = operands.map((operand) => convert(context, operand, Bool, at));
  return applying(
    context,
    Bool,
    (a: boolean, b: boolean) => (symbol === '&&' ? a && b : a || b),
    [left, right],
    `(${left.code}${symbol}${right.code})`,
  );
}

function coalescing(context: Context, left: Term, right: Term, at: Located): Term {
  const own = hasType(left) ? [nonNullable(left.type), left.type] : [];
  const type = own.find((each) => implicitConversion(context, right, each, at)) ?? right.type;
  const held = temporary(context);
  const [first, second] = [hasType(left) ? { type: nonNullable(left.type), code: held } : right, right].map(
    (each) => convert(context, each, type, at).code,
  );
  return { type, code: `((${held}=${left.code})!==null?${first}:${second})` };
}

export function binary(context: Context, symbol: string, left: Term, right: Term, at: Located): Term {
  const operands = [left, right];
  if (symbol === '&&' || symbol === '||') return logical(context, symbol, operands, at);
  if (symbol === '??') return coalescing(context, left, right, at);
  const testsNull =
    isEquality(symbol) && operands.some(({ type }) => type === NullType) && operands.some(({ type }) => type.valueType);
  const comparesObjects = isEquality(symbol) && operands.every(({ type }) => !type.valueType);
  return (
    (testsNull ? referenceEquality(context, symbol, left, right) : undefined) ??
    declaredOperator(context, BINARY_OPERATORS.get(symbol)!, operands, at, symbol) ??
    (symbol === '+' && operands.some(({ type }) => type === Text) ? concatenation(context, operands) : undefined) ??
    delegateBinary(context, symbol, left, right, at) ??
    (comparesObjects ? referenceEquality(context, symbol, left, right) : undefined) ??
    enumBinary(context, symbol, left, right, at) ??
    numericBinary(context, symbol, left, right, at) ??
    unsupported(at, `${left.type.name} ${symbol} ${right.type.name}`)
  );
}

const UNARY_TYPES: Readonly<Record<string, readonly Type[]>> = {
  '+': NUMBERS,
  '-': [Int32, Int64, Single, Double, Decimal],
  '~': WHOLE,
  '!': [Bool],
};

export function unary(context: Context, symbol: string, given: Term, at: Located): Term {
  const declared = declaredOperator(context, UNARY_OPERATORS.get(symbol)!, [given], at);
  if (declared !== undefined) return declared;
  if (symbol === '~' && nonNullable(given.type).kind === 'enum')
    return cast(
      { ...context, isChecked: false },
      unary(context, symbol, underlying(context, given, at), at),
      given.type,
      at,
    );
  const [operand] =
    promoted(context, [given], UNARY_TYPES[symbol], at) ?? unsupported(at, `${symbol}${given.type.name}`);
  if (symbol === '+') return operand;
  if (symbol === '-' && nonNullable(operand.type).kind === 'integer')
    return compute(context, symbol, constantTerm(context, operand.type, 0), operand);
  const { type, apply } = unaryOperation(symbol === '-' ? 'Negate' : 'Not', operand.type)!;
  return applying(context, type, apply, [operand], type === Bool ? `(!${operand.code})` : undefined);
}

/** The value that `++` or `--` gives a variable. */
export function stepped(context: Context, symbol: '+' | '-', operand: Term, at: Located): Term {
  const declared = declaredOperator(context, UNARY_OPERATORS.get(symbol + symbol)!, [operand], at);
  const result = declared ?? binary(context, symbol, operand, constantTerm(context, Int32, 1), at);
  return sameType(result.type, Text) ? refuse(at, 'text cannot be stepped') : cast(context, result, operand.type, at);
}
