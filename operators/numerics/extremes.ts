import { defineOperator, type OperatorDefinition } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import {
  canBeNull,
  comparerOf,
  elementsOf,
  elementTypeOf,
  isDynamic,
  sameType,
  type Type,
} from '../../src/dotnet/index.js';

function itemTypeOf(input: Type): Type | undefined {
  if (isDynamic(input)) return input;
  if (input.kind !== 'tuple') return elementTypeOf(input);
  const known = input.args.filter((item) => !isDynamic(item));
  if (!known.every((item) => sameType(item, known[0]))) return undefined;
  return input.args.find(isDynamic) ?? known[0];
}

function extreme(name: 'Min' | 'Max', what: string, direction: number): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives the ${what} item of each tuple or list.`,
    kind: 'transform',
    inputs: 1,
    build({ inputs: [input] }) {
      const output = itemTypeOf(input);
      const compare = output && comparerOf(output);
      if (output === undefined || compare === undefined) {
        throw new ShohinError('type-mismatch', `${name} needs a tuple or list of one ordered type, not ${input.name}`);
      }
      const transform = (given: unknown): unknown => {
        const items = [...elementsOf(given)].filter((item) => item !== null || input.kind === 'tuple');
        if (items.length > 0) return items.reduce((best, item) => (compare(item, best) * direction > 0 ? item : best));
        if (canBeNull(output)) return null;
        throw new ShohinError('no-elements', `an empty list has no ${what} item`);
      };
      return { output, transform };
    },
  });
}

export const extremeOperators = [extreme('Min', 'least', -1), extreme('Max', 'greatest', 1)];
