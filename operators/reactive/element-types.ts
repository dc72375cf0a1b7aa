import { isObservable, type Observable } from 'rxjs';
import type { NodeBuild } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import {
  describeValue,
  isDynamic,
  mentionsDynamic,
  observedTypeOf,
  sameType,
  type Type,
} from '../../src/dotnet/index.js';

type AnyNode = NodeBuild<unknown>;

/** The type that the inputs at `deciding` must share, and to which the others are converted. */
function commonType(node: AnyNode, deciding: readonly number[]): Type {
  const { inputs } = node;
  const known = deciding.map((index) => inputs[index]).filter((type) => !mentionsDynamic(type));
  const odd = known.find((type) => !sameType(type, known[0]));
  if (odd !== undefined) {
    throw new ShohinError('type-mismatch', `its inputs must be of one type, but are ${known[0].name} and ${odd.name}`);
  }
  // What is not known of one input is not known of the whole.
  const type = inputs.find(isDynamic) ?? inputs.find(mentionsDynamic) ?? known[0];
  inputs.forEach((input, index) => sameType(input, type) || node.convertInput(index, type));
  return type;
}

/** For Merge and its like, Bonsai infers the type from the first two inputs and the last. */
export function mergedType(node: AnyNode): Type {
  return commonType(node, [0, 1, node.inputs.length - 1]);
}

/** For Amb and its like, Bonsai infers the type from the last input alone. */
export function lastInputType(node: AnyNode): Type {
  return commonType(node, [node.inputs.length - 1]);
}

/** The type of the elements inside, for an input whose elements must be sequences. */
export function innerType(input: Type): Type {
  const inner = isDynamic(input) ? input : observedTypeOf(input);
  if (inner !== undefined) return inner;
  throw new ShohinError('type-mismatch', `a single input must be a sequence of sequences, not of ${input.name}`);
}

export function asSequence(value: unknown): Observable<unknown> {
  if (isObservable(value)) return value;
  throw new ShohinError('type-mismatch', `expected a sequence, not ${describeValue(value)}`);
}
