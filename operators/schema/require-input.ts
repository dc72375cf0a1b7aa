import type { NodeBuild } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { isAssignable, isDynamic } from '../../src/dotnet/index.js';
import type { Type } from '../../src/dotnet/index.js';

/** Sgen's operators build their own call, so Bonsai casts nothing for them. */
export function requireInput(node: NodeBuild<unknown>, operator: string, type: Type): void {
  const [input] = node.inputs;
  if (isDynamic(input)) return node.convertInput(0, type);
  if (!isAssignable(input, type)) {
    throw new ShohinError('type-mismatch', `${operator} needs ${type.name} for its input, not ${input.name}`);
  }
}
