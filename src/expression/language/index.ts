import { ShohinError } from '../../support/errors.js';
import type { Type } from '../../dotnet/index.js';
import { Binder } from './binder.js';
import { parseExpression } from './parser.js';
import { promote } from './promotion.js';
import { typeNameOf, type Evaluate } from './term.js';

export type { Scope } from './term.js';

export interface ExpressionWarning {
  readonly message: string;
  readonly hint: string;
}

export interface CompiledExpression {
  readonly type: Type;
  readonly evaluate: Evaluate;
  /** What works here, but would be refused by Bonsai. */
  readonly warnings: readonly ExpressionWarning[];
}

/** Parses and types an expression in which `it` is of type `input`. It must convert to `result`, if that is given. */
export function compileExpression(text: string, input: Type, result?: Type): CompiledExpression {
  const hints = new Map<string, string>();
  const term = new Binder(text, input, (cause, hint) => hints.set(`Bonsai refuses ${cause}`, hint)).bind(
    parseExpression(text),
  );
  const promoted = result === undefined ? term : promote(term, result);
  if (promoted === undefined)
    throw new ShohinError('type-mismatch', `the expression must give ${result!.name}, but gives ${typeNameOf(term)}`);
  return {
    type: promoted.type,
    evaluate: promoted.evaluate,
    warnings: Array.from(hints, ([message, hint]) => ({ message, hint })),
  };
}
