import type { BinaryName, UnaryName } from '../../dotnet/index.js';

interface OperatorNames<Name> {
  /** The name of the method that a type declares for it. */
  readonly method: string;
  /** What the engine calls it. */
  readonly engine: Name;
}

function table<Name>(text: string): ReadonlyMap<string, OperatorNames<Name>> {
  const rows = text.split(',').map((row) => row.trim().split(' '));
  return new Map(
    rows.map(([symbol, name, engine = name]) => [symbol, { method: `op_${name}`, engine: engine as Name }]),
  );
}

export const BINARY_OPERATORS =
  table<BinaryName>(`+ Addition Add, - Subtraction Subtract, * Multiply, / Division Divide,
  % Modulus Modulo, & BitwiseAnd And, | BitwiseOr Or, ^ ExclusiveOr, << LeftShift, >> RightShift, == Equality Equal,
  != Inequality NotEqual, < LessThan, <= LessThanOrEqual, > GreaterThan, >= GreaterThanOrEqual`);

export const UNARY_OPERATORS = table<UnaryName | 'UnaryPlus' | 'Increment' | 'Decrement'>(
  '- UnaryNegation Negate, ! LogicalNot Not, ~ OnesComplement Not, + UnaryPlus, ++ Increment, -- Decrement',
);
