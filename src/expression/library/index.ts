import { ShohinError } from '../../support/errors.js';
import {
  comparerOf,
  defaultOf,
  defineClass,
  equalityOf,
  formatterOf,
  inspect,
  isDynamic,
  isFormattable,
  lineageOf,
  nonNullable,
  sameType,
  Types,
  type Formatter,
  type Method,
  type Type,
} from '../../dotnet/index.js';
import { EMPTY_GUID } from '../../dotnet/model/system-classes.js';
import { charStatics } from './characters.js';
import { convertStatics } from './convert.js';
import { mathStatics } from './math.js';
import { numberStatics, parseMethod } from './numbers.js';
import { stringMethods, stringStatics } from './strings.js';
import { method, staticMethod, staticValue, type Statics } from './table.js';
import {
  dateTimeMethods,
  dateTimeOffsetMethods,
  dateTimeOffsetStatics,
  dateTimeStatics,
  timeSpanMethods,
  timeSpanStatics,
} from './time.js';

const { Boolean: Bool, Guid, Int32, Object: Any, String: Text } = Types;

const RuntimeType = defineClass<Type>({
  name: 'Type',
  namespace: 'System',
  equalByMembers: true,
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

const OTHER_STATICS: Readonly<Record<string, () => Statics>> = {
  Math: mathStatics,
  Convert: convertStatics,
  String: stringStatics,
  Char: charStatics,
  TimeSpan: timeSpanStatics,
  DateTime: dateTimeStatics,
  DateTimeOffset: dateTimeOffsetStatics,
  Object: () => ({ members: [], methods: [staticMethod('Equals', [Any, Any], Bool, equalityOf(Any))] }),
  Boolean: () => ({
    members: [staticValue('TrueString', Text, 'True'), staticValue('FalseString', Text, 'False')],
    methods: [parseMethod(Bool)],
  }),
  Guid: () => ({
    members: [staticValue('Empty', Guid, EMPTY_GUID)],
    methods: [parseMethod(Guid), staticMethod('NewGuid', [], Guid, () => crypto.randomUUID())],
  }),
};

/** What follows `Math.`, `Int32.` and the other type names. */
export function staticsOf(typeName: string): Statics {
  return OTHER_STATICS[typeName]?.() ?? numberStatics(Types[typeName as 'Int32']);
}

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

function ownMethodsOf(type: Type): readonly Method[] {
  switch (type.kind) {
    case 'string':
      return stringMethods();
    case 'timeSpan':
      return timeSpanMethods();
    case 'dateTime':
      return dateTimeMethods();
    case 'dateTimeOffset':
      return dateTimeOffsetMethods();
    case 'dictionary':
      return [method('ContainsKey', [type.args[0]], Bool, (map: Map<unknown, unknown>, key) => map.has(key))];
    case 'enum':
      return [
        method(
          'HasFlag',
          [type],
          Bool,
          (value: number, flag: number) => (BigInt(value) & BigInt(flag)) === BigInt(flag),
        ),
      ];
    case 'nullable':
      return [[], type.args].map((parameters) =>
        method(
          'GetValueOrDefault',
          parameters,
          type.args[0],
          (value, fallback) => value ?? fallback ?? defaultOf(type.args[0]),
        ),
      );
    default:
      return lineageOf(type).flatMap(({ traits }) => traits.methods?.() ?? []);
  }
}

/** The instance methods of a type, with those that every type has. A nearer one hides another of its signature. */
export function methodsOf(type: Type): Method[] {
  const methods = [
    ...ownMethodsOf(type),
    method('ToString', [], Text, formatterOf(type)),
    ...(isFormattable(type) || isDynamic(type) ? [formattingMethod(type)] : []),
    ...comparingMethods(type),
    method('GetType', [], RuntimeType, (value) => (type.kind === 'object' ? inspect(value).type : nonNullable(type))),
  ];
  const signatures = methods.map(({ name, parameters }) =>
    [name, ...parameters.map(({ fullName }) => fullName)].join(),
  );
  return methods.filter((_, index) => signatures.indexOf(signatures[index]) === index);
}
