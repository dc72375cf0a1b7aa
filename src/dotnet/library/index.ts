// The one lookup of what a type can do, for any language. .NET's own types are in the tables here and in members/. A type
// that is defined elsewhere carries the same things in its traits: see `defineClass`.
import {
  defaultOf,
  defineClass,
  equalityOf,
  isNumeric,
  lineageOf,
  method,
  staticMethod,
  staticValue,
  Types,
  type Method,
  type Statics,
  type Type,
} from '../index.js';
import { entryOf, type SystemTable } from '../members/table.js';
import { EMPTY_GUID } from '../model/system-classes.js';
import { charStatics } from './characters.js';
import { commonMethods } from './common.js';
import { convertStatics } from './convert.js';
import { mathStatics } from './math.js';
import { numberStatics, parseMethod } from './numbers.js';
import { stringMethods, stringStatics } from './strings.js';
import {
  dateTimeMethods,
  dateTimeOffsetMethods,
  dateTimeOffsetStatics,
  dateTimeStatics,
  timeSpanMethods,
  timeSpanStatics,
} from './time.js';

export { constructorsOf, findMember, indexersOf, membersOf, operatorsOf } from '../index.js';
export { RuntimeType } from './common.js';

const { Boolean: Bool, Guid, Object: Any, String: Text } = Types;

/** The classes of the System namespace that have statics and no values. */
export const StaticClasses = Object.freeze({
  Math: defineClass({ name: 'Math', namespace: 'System', statics: mathStatics }),
  Convert: defineClass({ name: 'Convert', namespace: 'System', statics: convertStatics }),
});

const STATICS: SystemTable<Statics> = {
  'System.String': stringStatics,
  'System.Char': charStatics,
  'System.TimeSpan': timeSpanStatics,
  'System.DateTime': dateTimeStatics,
  'System.DateTimeOffset': dateTimeOffsetStatics,
  'System.Object': () => ({ members: [], methods: [staticMethod('Equals', [Any, Any], Bool, equalityOf(Any))] }),
  'System.Boolean': () => ({
    members: [staticValue('TrueString', Text, 'True'), staticValue('FalseString', Text, 'False')],
    methods: [parseMethod(Bool)],
  }),
  'System.Guid': () => ({
    members: [staticValue('Empty', Guid, EMPTY_GUID)],
    methods: [parseMethod(Guid), staticMethod('NewGuid', [], Guid, () => crypto.randomUUID())],
  }),
};

const METHODS: SystemTable<Method[]> = {
  'System.String': stringMethods,
  'System.TimeSpan': timeSpanMethods,
  'System.DateTime': dateTimeMethods,
  'System.DateTimeOffset': dateTimeOffsetMethods,
  'System.Collections.Generic.Dictionary': ({ args: [key] }) => [
    method('ContainsKey', [key], Bool, (map: Map<unknown, unknown>, sought) => map.has(sought)),
  ],
  'System.Nullable': ({ args }) =>
    [[], args].map((parameters) =>
      method('GetValueOrDefault', parameters, args[0], (value, fallback) => value ?? fallback ?? defaultOf(args[0])),
    ),
};

const enumMethods = (type: Type): Method[] => [
  method('HasFlag', [type], Bool, (value: number, flag: number) => (BigInt(value) & BigInt(flag)) === BigInt(flag)),
];

function enumStatics(type: Type): Statics {
  return {
    members: type.traits.enumeration!.members.map(([name, value]) => staticValue(name, type, value)),
    methods: [],
  };
}

/** A nearer method hides another of its signature. */
function unhidden(methods: readonly Method[]): Method[] {
  const signatures = methods.map(({ name, parameters }) =>
    [name, ...parameters.map(({ fullName }) => fullName)].join(),
  );
  return methods.filter((_, index) => signatures.indexOf(signatures[index]) === index);
}

/** What follows a type's name, with what its base classes have. */
export function staticsOf(type: Type): Statics {
  if (isNumeric(type)) return numberStatics(type);
  if (type.kind === 'enum') return enumStatics(type);
  const all = lineageOf(type).flatMap((each) => entryOf(STATICS, each) ?? each.traits.statics?.() ?? []);
  return { members: all.flatMap(({ members }) => members), methods: all.flatMap(({ methods }) => methods) };
}

/** The instance methods of a type: its own, those that it inherits, and those that every type has. */
export function methodsOf(type: Type): Method[] {
  return unhidden([
    ...lineageOf(type).flatMap((each) => entryOf(METHODS, each) ?? each.traits.methods?.() ?? []),
    ...(type.kind === 'enum' ? enumMethods(type) : []),
    ...commonMethods(type),
  ]);
}
