import type { Implementation, NodeXml } from '../../../src/compiler/index.js';
import { ShohinError } from '../../../src/support/errors.js';
import {
  defaultOf,
  implicitConverter,
  mayBeSame,
  sameType,
  type BinaryOperation,
  type Type,
} from '../../../src/dotnet/index.js';

export type OperandValues = Readonly<Record<string, unknown>>;

export const operandTypeOf = (xml: NodeXml): Type | undefined => xml.heldProperty('Operand', 'Value')?.type;

export const isPair = ({ kind, args }: Type): boolean => kind === 'tuple' && args.length === 2;

export function refuse(message: string, hint?: string): never {
  throw new ShohinError('type-mismatch', message, { hint });
}

export function withOperand({ type, apply }: BinaryOperation): Implementation<OperandValues> {
  return { output: type, transform: (value, properties) => apply(value, properties.Value) };
}

export function withConstant({ type, apply }: BinaryOperation, operand: unknown): Implementation<OperandValues> {
  return { output: type, transform: (value) => apply(value, operand) };
}

export function onPair({ type, apply }: BinaryOperation): Implementation<OperandValues> {
  return { output: type, transform: (pair) => apply((pair as unknown[])[0], (pair as unknown[])[1]) };
}

/** For operators that need an operand of one type. Bonsai swaps any other for that type's default. */
export function withOperandOf(
  node: NodeXml & { warn(message: string): void },
  wanted: Type,
  operation: BinaryOperation,
): Implementation<OperandValues> {
  const given = operandTypeOf(node);
  if (given !== undefined && sameType(given, wanted)) return withOperand(operation);
  if (given !== undefined && mayBeSame(given, wanted)) {
    const convert = implicitConverter(given, wanted)!;
    return withOperand({ type: operation.type, apply: (value, operand) => operation.apply(value, convert(operand)) });
  }
  if (given !== undefined)
    node.warn(`the operand is ignored, as in Bonsai, because it is ${given.name} and not ${wanted.name}`);
  return withConstant(operation, defaultOf(wanted));
}
