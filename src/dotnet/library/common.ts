import { ShohinError } from '../../support/errors.js';
import {
  comparerOf,
  defineClass,
  equalityOf,
  formatterOf,
  inspect,
  isDynamic,
  isFormattable,
  method,
  nonNullable,
  sameType,
  Types,
  type Formatter,
  type Method,
  type Type,
} from '../index.js';

const { Boolean: Bool, Int32, Object: Any, String: Text } = Types;

export const RuntimeType = defineClass<Type>({
  name: 'Type',
  namespace: 'System',
  equalByMembers: true,
  incomplete: true,
  members: [
    {
      name: 'Name',
      type: Text,
      get: ({ kind, name, definition, args }) =>
        args.length === 0 || kind === 'array' ? name : `${definition.split('.').at(-1)}\`${args.length}`,
    },
    { name: 'FullName', type: Text, get: ({ fullName }) => fullName },
    { name: 'IsValueType', type: Bool, get: ({ valueType }) => valueType },
  ],
  toText: ({ fullName }) => fullName,
});

/** The format is nearly always a literal, so its formatter is kept until another comes. */
function formattingMethod(type: Type): Method {
  let [lastFormat, write]: [string | null, Formatter] = [null, formatterOf(type)];
  return method('ToString', [Text], Text, (value, format: string | null) => {
    if (format !== lastFormat) [lastFormat, write] = [format, formatterOf(type, format)];
    return write(value);
  });
}

function comparingMethods(type: Type): Method[] {
  const equal = equalityOf(type);
  const unboxed = (other: unknown): unknown => {
    const boxed = other === null ? undefined : inspect(other);
    return other === null || type.kind === 'object'
      ? other
      : sameType(boxed!.type, nonNullable(type))
        ? boxed!.value
        : undefined;
  };
  const equalsAny = (value: unknown, other: unknown): boolean =>
    other === null ? value === null : unboxed(other) !== undefined && equal(value, unboxed(other));
  const methods = [method('Equals', [Any], Bool, equalsAny)];
  const order = ['nullable', 'tuple', 'object', 'dynamic'].includes(type.kind) ? undefined : comparerOf(type);
  if (order === undefined)
    return type.valueType && type.kind === 'class' ? [...methods, method('Equals', [type], Bool, equal)] : methods;
  // The small types answer with their difference.
  const code = (value: unknown): number => (typeof value === 'string' ? value.charCodeAt(0) : (value as number));
  const compare =
    type.kind === 'char' || (type.traits.range?.bits ?? 32) < 32
      ? (a: unknown, b: unknown) => code(a) - code(b)
      : order;
  const compareAny = (value: unknown, other: unknown): number => {
    if (other === null) return 1;
    if (unboxed(other) !== undefined) return compare(value, unboxed(other));
    throw new ShohinError('not-comparable', `cannot compare ${type.name} with ${inspect(other).type.name}`);
  };
  methods.push(method('CompareTo', [Any], Int32, compareAny));
  return type.kind === 'enum'
    ? methods
    : [...methods, method('Equals', [type], Bool, equal), method('CompareTo', [type], Int32, compare)];
}

/** The methods that every type has, and those that come with being ordered or formattable. */
export function commonMethods(type: Type): Method[] {
  return [
    method('ToString', [], Text, formatterOf(type)),
    ...(isFormattable(type) || isDynamic(type) ? [formattingMethod(type)] : []),
    ...comparingMethods(type),
    method('GetType', [], RuntimeType, (value) => (type.kind === 'object' ? inspect(value).type : nonNullable(type))),
  ];
}
