import type { NodeBuild } from '../../src/compiler/index.js';
import { defineClass, equalityOf, formatterOf, isDynamic, Types, type Type } from '../../src/dotnet/index.js';
import { HARP_NAMESPACE } from '../../src/harp/enums.js';
import { ShohinError } from '../../src/support/errors.js';

export const TIMESTAMPED_NAME = `${HARP_NAMESPACE}.Timestamped`;

export interface Timestamped<Value = unknown> {
  readonly Seconds: number;
  readonly Value: Value;
}

/** A value with its time on a Harp clock. */
export function harpTimestampedOf(value: Type): Type<Timestamped> {
  const formatSeconds = formatterOf(Types.Double);
  const type: Type<Timestamped> = defineClass<Timestamped>({
    name: 'Timestamped',
    namespace: HARP_NAMESPACE,
    args: [value],
    valueType: true,
    members: { Seconds: Types.Double, Value: value },
    constructors: [{ parameters: [value, Types.Double], create: (Value, Seconds) => ({ Seconds, Value }) }],
    operators: () => {
      const equal = equalityOf(type);
      const signature = { parameters: [type, type], returns: Types.Boolean };
      return [
        { name: 'Equal', ...signature, apply: equal },
        { name: 'NotEqual', ...signature, apply: (a, b) => !equal(a, b) },
      ];
    },
    toText: ({ Value, Seconds }) => `${formatterOf(value)(Value)}@${formatSeconds(Seconds)}`,
  });
  return type;
}

/** The `T` of a `Timestamped<T>`. */
export function timestampedValueOf(type: Type): Type | undefined {
  return type.definition === TIMESTAMPED_NAME ? type.args[0] : undefined;
}

/** For a value whose type is known only at run time. */
export function isTimestamped(value: unknown): value is Timestamped {
  return typeof value === 'object' && value !== null && 'Seconds' in value && 'Value' in value;
}

/** The type of the values in a node's input, which must be timestamped. */
export function timestampedInput(node: NodeBuild<unknown>): Type {
  const [input] = node.inputs;
  if (isDynamic(input)) node.convertInput(0, harpTimestampedOf(input));
  const value = isDynamic(input) ? input : timestampedValueOf(input);
  if (value !== undefined) return value;
  throw new ShohinError('type-mismatch', `the input must be Harp's Timestamped, not ${input.name}`);
}
