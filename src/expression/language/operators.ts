import { ShohinError } from '../../support/errors.js';
import {
  binaryOperation,
  comparerOf,
  formatterOf,
  isAssignable,
  isDynamic,
  mayBeAssignable,
  mentionsDynamic,
  nonNullable,
  noSuchOperation,
  nullableOf,
  sameType,
  Types,
  unaryOperation,
  type BinaryName,
  type Type,
} from '../../dotnet/index.js';
import { isIntegerLiteral, promote, resolve, type Signature } from './promotion.js';
import type { BinarySymbol } from './syntax.js';
import { combined, constant, mapped, NULL, typeNameOf, type Term, type Warn } from './term.js';

const {
  Boolean: Bool,
  Char,
  DateTime,
  DateTimeOffset,
  Decimal,
  Double,
  Guid,
  Int32,
  Int64,
  Single,
  TimeSpan,
  UInt32,
  UInt64,
} = Types;

/** Each list of operand types, and the same with nullable operands. */
const lifted = (...lists: Type[][]): Signature[] =>
  lists.flatMap((parameters) => [
    { parameters },
    ...(parameters[0].valueType ? [{ parameters: parameters.map(nullableOf) }] : []),
  ]);
const pairs = (...types: Type[]): Signature[] => lifted(...types.map((type) => [type, type]));

// An operator's signatures come in tiers, and the first tier with a best match decides.
const LOGICAL = [pairs(Bool)];
const ARITHMETIC = [pairs(Int32, UInt32, Int64, UInt64, Single, Double, Decimal)];
const RELATIONAL = [pairs(Types.String, Char, DateTime, DateTimeOffset, TimeSpan), ...ARITHMETIC];
const EQUALITY = [pairs(Bool, Guid), ...RELATIONAL];
const ADDITION = [lifted([DateTime, TimeSpan], [TimeSpan, TimeSpan]), ...ARITHMETIC];
const SUBTRACTION = [pairs(DateTime), ...ADDITION];
const NEGATION = lifted([Int32], [Int64], [Single], [Double], [Decimal]);

const OPERATORS: Record<Exclude<BinarySymbol, '&'>, [BinaryName, Signature[][]]> = {
  '||': ['Or', LOGICAL],
  '&&': ['And', LOGICAL],
  '==': ['Equal', EQUALITY],
  '!=': ['NotEqual', EQUALITY],
  '<': ['LessThan', RELATIONAL],
  '<=': ['LessThanOrEqual', RELATIONAL],
  '>': ['GreaterThan', RELATIONAL],
  '>=': ['GreaterThanOrEqual', RELATIONAL],
  '+': ['Add', ADDITION],
  '-': ['Subtract', SUBTRACTION],
  '*': ['Multiply', ARITHMETIC],
  '/': ['Divide', ARITHMETIC],
  '%': ['Modulo', ARITHMETIC],
};

type Operands = readonly Term[] | undefined;

function mismatch(message: string, hint?: string): never {
  throw new ShohinError('type-mismatch', message, { hint });
}

function concatenation(left: Term, right: Term, warn: Warn): Term {
  const types = [left.type, right.type];
  const plain = types.find((type) => type.valueType);
  if (plain !== undefined) {
    if (!types.some((type) => type === Types.String || isDynamic(type))) {
      mismatch(
        `cannot join ${left.type.name} and ${right.type.name}`,
        '& joins strings: use && for Booleans, or the BitwiseAnd operator',
      );
    }
    warn(`to join a string and a value of ${plain.name}`, 'call ToString() on the value');
  }
  const [first, second] = types.map((type) => formatterOf(type));
  return combined(left, right, Types.String, (a, b) => first(a) + second(b));
}

function enumOperands(left: Term, right: Term, warn: Warn): Operands {
  if (sameType(left.type, right.type)) return [left, right].map((term) => promote(term, Int32) ?? term);
  if (isIntegerLiteral(right)) {
    warn(`to compare ${left.type.name} with a number`, 'compare it with a name in quotes, or cast it with Int32(…)');
    return promoteOperands(RELATIONAL, left, right);
  }
  const [asLeft, asRight] = [promote(right, left.type), promote(left, right.type)];
  return asLeft ? [left, asLeft] : asRight && [asRight, right];
}

function referenceOperands(left: Term, right: Term): Operands {
  if (right === NULL) return [left, constant(left.type, null)];
  if (left === NULL) return [constant(right.type, null), right];
  const fits = (from: Type, to: Type): boolean => isAssignable(from, to) || mayBeAssignable(from, to);
  return fits(left.type, right.type) || fits(right.type, left.type) ? [left, right] : undefined;
}

function promoteOperands(tiers: Signature[][], left: Term, right: Term): Operands {
  for (const signatures of tiers) {
    const match = resolve(signatures, [left, right]);
    if (match !== undefined) return match.args;
  }
  return undefined;
}

function operandsFor(tiers: Signature[][], left: Term, right: Term, warn: Warn): Operands {
  const types = [left.type, right.type];
  if (types.some(isDynamic)) return tiers === LOGICAL ? promoteBooleans(left, right) : [left, right];
  if (tiers === EQUALITY && !types.some((type) => type.valueType)) return referenceOperands(left, right);
  const comparesEnum =
    (tiers === EQUALITY || tiers === RELATIONAL) && types.some((type) => nonNullable(type).kind === 'enum');
  return comparesEnum ? enumOperands(left, right, warn) : promoteOperands(tiers, left, right);
}

function promoteBooleans(left: Term, right: Term): Operands {
  const [first, second] = [left, right].map((term) => (isDynamic(term.type) ? promote(term, Bool)! : term));
  return promoteOperands(LOGICAL, first, second);
}

function hintFor(left: Type, right: Type): string | undefined {
  if (left === DateTimeOffset && (right === DateTimeOffset || right === TimeSpan))
    return 'use its Add or Subtract method';
  if (left === TimeSpan && right !== TimeSpan) return 'use its TotalSeconds, or its Multiply or Divide method';
  return undefined;
}

/** `&&` and `||` skip the right side when the left one settles the result. */
function shortCircuit(
  settling: boolean,
  [{ evaluate: first }, { evaluate: second }]: readonly Term[],
  type: Type,
  apply: (a: unknown, b: unknown) => unknown,
): Term {
  return {
    type,
    evaluate: (it, scope) => {
      const value = first(it, scope);
      return value === settling ? value : apply(value, second(it, scope));
    },
  };
}

export function binaryTerm(symbol: BinarySymbol, left: Term, right: Term, warn: Warn): Term {
  if (symbol === '&' || (symbol === '+' && [left.type, right.type].includes(Types.String)))
    return concatenation(left, right, warn);
  const [name, tiers] = OPERATORS[symbol];
  const operands = operandsFor(tiers, left, right, warn);
  if (tiers === RELATIONAL && operands?.some(({ type }) => type === Types.String)) {
    const [first, second] = operands.map((term) => promote(term, Types.String)!);
    return binaryTerm(symbol, combined(first, second, Int32, comparerOf(Types.String)!), constant(Int32, 0), warn);
  }
  const operation = operands && binaryOperation(name, operands[0].type, operands[1].type);
  if (operands === undefined || operation === undefined) {
    if (tiers === LOGICAL)
      mismatch(`${symbol} needs two Booleans, but has ${typeNameOf(left)} and ${typeNameOf(right)}`);
    throw noSuchOperation(
      name,
      { name: typeNameOf(left) },
      { name: typeNameOf(right) },
      hintFor(left.type, right.type),
    );
  }
  if (tiers === LOGICAL) return shortCircuit(symbol === '||', operands, operation.type, operation.apply);
  return combined(operands[0], operands[1], operation.type, operation.apply);
}

export function unaryTerm(symbol: '-' | '!', given: Term): Term {
  const negates = symbol === '-';
  const operand = isDynamic(given.type)
    ? negates
      ? given
      : promote(given, Bool)
    : resolve(negates ? NEGATION : lifted([Bool]), [given])?.args[0];
  if (operand === undefined) {
    if (negates)
      mismatch(`cannot negate ${typeNameOf(given)}`, given.type === TimeSpan ? 'use its Negate method' : undefined);
    mismatch(
      `not needs a Boolean, but has ${typeNameOf(given)}`,
      'it binds more tightly than a comparison: write not (a > b)',
    );
  }
  const { type, apply } = unaryOperation(negates ? 'Negate' : 'Not', operand.type)!;
  return mapped(operand, type, apply);
}

/** Both results in one type: exactly one of them must convert to the other's. */
function unify(first: Term, second: Term): readonly [Term, Term] {
  if (sameType(first.type, second.type)) return [first, second];
  const asSecond = second === NULL ? undefined : promote(first, second.type);
  const asFirst = first === NULL ? undefined : promote(second, first.type);
  if (asSecond && (!asFirst || isDynamic(second.type) || (mentionsDynamic(second.type) && !isDynamic(first.type))))
    return [asSecond, second];
  if (asFirst && (!asSecond || mentionsDynamic(first.type))) return [first, asFirst];
  const other = first === NULL ? second : first;
  const hint = [first, second].includes(NULL)
    ? `make the value nullable, as in ${other.type.name}?(…)`
    : 'cast one of them';
  return mismatch(`the results ${typeNameOf(first)} and ${typeNameOf(second)} have no one type`, hint);
}

export function conditionalTerm(test: Term, whenTrue: Term, whenFalse: Term): Term {
  const { evaluate: holds } = promote(test, Bool) ?? mismatch(`the test must be a Boolean, but is ${typeNameOf(test)}`);
  const results = [whenTrue, whenFalse];
  if (results.some(isIntegerLiteral) && results.some(({ type }) => type.kind === 'enum'))
    mismatch('one result is an enum and the other a number', 'cast the enum with Int32(…)');
  const [{ type, evaluate: first }, { evaluate: second }] = unify(whenTrue, whenFalse);
  return { type, evaluate: (it, scope) => (holds(it, scope) ? first(it, scope) : second(it, scope)) };
}
