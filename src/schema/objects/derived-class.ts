import { defaultOf, defineClass, formatterOf, fromJavaScript, Types } from '../../dotnet/index.js';
import type { ClassDefinition, Member, MemberDefinition, Type } from '../../dotnet/index.js';
import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { member, once, RUNTIME_TYPE } from '../../dotnet/model/type.js';
import { MAX_DEPTH } from '../data/document.js';
import { classesWithin, scalarsIn, tagsOf } from '../model/model.js';
import type { ClassModel, JsonScalar, PropertyModel, Shape } from '../model/model.js';
import { propertyNameOf } from '../model/names.js';
import { columnsFor } from './csv-columns.js';
import { initialValue } from './new-values.js';
import { scriptedTraits, type ScriptedPart } from './scripted-classes.js';

/** An object of a derived class. It holds its members under their names. */
export type Instance = Record<string, unknown>;

export interface DerivedProperty extends PropertyModel {
  readonly type: Type;
  /** Whether it is, or holds, a date with no time. */
  readonly isDate: boolean;
}

/** What a module in `Extensions/` adds to a class. */
export type Additions = Required<Pick<ClassDefinition<Instance>, 'methods' | 'operators'>> & {
  readonly members: () => readonly MemberDefinition<Instance>[];
};

export interface ClassContext {
  readonly namespace: string;
  readonly typeOf: (shape: Shape) => Type;
  readonly classOf: (model: ClassModel) => DerivedClass;
  readonly additions: Additions;
  /** What the scripts in `Extensions/` add to the class. */
  readonly scripted: () => ScriptedPart | undefined;
  /** Whether other C# may give it more members. */
  readonly isIncomplete: () => boolean;
  /** Shared by the classes of a schema: the objects being made, outermost first, and how many those hold so far. */
  readonly making: { readonly classes: DerivedClass[]; count: number };
}

type ClassType = Type<Instance> & { readonly derivedClass: DerivedClass };

const MAX_OBJECTS_IN_NEW = 10_000;

// A registered symbol, so that an object is still known to another copy of shohin that an extension has loaded.
const CLASS = Symbol.for('shohin.derivedClass');

/** The class behind a type, if it comes from a schema. */
export function derivedClassOf(type: Type): DerivedClass | undefined {
  return (type as ClassType).derivedClass;
}

export function classOfValue(value: unknown): DerivedClass | undefined {
  return (value as { [CLASS]?: DerivedClass } | null | undefined)?.[CLASS];
}

/** A class of a schema: its type for the compiler, and the making of its objects. */
export class DerivedClass {
  readonly type: Type<Instance>;
  readonly base?: DerivedClass;
  readonly #Instance: new () => Instance;

  constructor(
    readonly model: ClassModel,
    private readonly context: ClassContext,
  ) {
    const { name } = model;
    const { additions, namespace } = context;
    this.base = model.base && context.classOf(model.base);
    // The name is for whoever prints an object in a debugger.
    this.#Instance = { [name]: function () {} }[name] as unknown as new () => Instance;
    Object.defineProperty(this.#Instance.prototype, CLASS, { value: this });
    const type = defineClass<Instance>({
      name,
      namespace,
      base: this.base?.type,
      ...additions,
      members: () => [
        ...this.ownProperties().map(({ name, type }) => ({ name, type })),
        ...this.#loneTag(),
        ...additions.members(),
      ],
      constructors: () =>
        model.isAbstract
          ? []
          : [
              { parameters: [], create: () => this.create() },
              { parameters: [this.type], create: (other: Instance) => this.assemble(other) },
            ],
      toText: (instance) => (classOfValue(instance) ?? this).print(instance),
      is: (value) => classOfValue(value)?.derivesFrom(this) ?? false,
      from: (value) => this.#fromPlain(value),
    });
    const isIncomplete = once(
      () => (context.scripted() ?? context).isIncomplete() || this.base?.type.traits.incomplete === true,
    );
    const traits = {
      ...type.traits,
      ...scriptedTraits(type.traits, context.scripted),
      unscriptedMembers: once(() => this.#settableMembers()),
      get incomplete(): boolean {
        return isIncomplete();
      },
      dataMembers: () => this.#dataMembers(),
      likelyMembers: () => this.#sharedNames(),
      holdsObject: once(() => this.#holdsObject()),
    };
    this.type = Object.freeze({
      ...type,
      traits,
      derivedClass: this,
      get interfaces(): readonly Type[] {
        return context.scripted()?.interfaces() ?? [];
      },
    } satisfies ClassType);
    Object.defineProperty(this.#Instance.prototype, RUNTIME_TYPE, { value: this.type });
  }

  #settableMembers(): Member[] {
    return this.ownProperties().map(({ name, type }) => ({
      ...member(name, type),
      set: (instance, value) => void ((instance as Instance)[name] = value),
    }));
  }

  readonly ownProperties = once((): readonly DerivedProperty[] =>
    this.model.properties.map((property) => ({
      ...property,
      type: this.context.typeOf(property.shape),
      isDate: scalarsIn(property.shape).some(({ format }) => format === 'date'),
    })),
  );

  /** By key, in the order of documents: its own, then its base's. */
  readonly properties = once((): ReadonlyMap<string, DerivedProperty> => {
    const properties = new Map(this.ownProperties().map((property) => [property.key, property]));
    for (const [key, property] of this.base?.properties() ?? [])
      if (!properties.has(key)) properties.set(key, property);
    return properties;
  });

  /** In the order of ToString: its base's, then its own. */
  readonly baseFirst = once((): readonly DerivedProperty[] => {
    const all = [...(this.base ? this.base.baseFirst() : []), ...this.ownProperties()];
    return [...new Map(all.map((property) => [property.key, property])).values()];
  });

  readonly tags = once((): ReadonlyMap<string, readonly JsonScalar[]> => tagsOf(this.model));

  /** This class and its bases that have a discriminator, the most general first. */
  readonly taggedLineage = once((): readonly DerivedClass[] => [
    ...(this.base?.taggedLineage() ?? []),
    ...(this.model.tagKey === undefined ? [] : [this]),
  ]);

  /** The classes that this one's discriminator tells apart. */
  readonly classesByTag = once((): ReadonlyMap<string, DerivedClass> => {
    const classes = new Map<string, DerivedClass>();
    for (const [model, tags] of this.model.tags) {
      const member = this.context.classOf(model);
      // A nested union and its members can share a tag, and the union's own discriminator then decides.
      for (const tag of tags.map(String)) classes.set(tag, classes.has(tag) ? (member.base ?? member) : member);
    }
    return classes;
  });

  /** By name, as a schema is derived anew for each compilation. */
  derivesFrom(other: DerivedClass): boolean {
    return this.type.definition === other.type.definition || (this.base?.derivesFrom(other) ?? false);
  }

  /** A new object. Null inside the making of one, so that a class that requires itself still ends. */
  createUnlessCircular(): Instance | null {
    return this.context.making.classes.includes(this) || this.model.isAbstract ? null : this.create();
  }

  create(): Instance {
    const instance = new this.#Instance();
    const { making } = this.context;
    making.count = making.classes.length === 0 ? 1 : making.count + 1;
    if (making.classes.length >= MAX_DEPTH || making.count > MAX_OBJECTS_IN_NEW) {
      const message = `a new object holds others past the limit of ${MAX_OBJECTS_IN_NEW}, or of ${MAX_DEPTH} levels`;
      throw making.classes[0].model.schema.error(message, undefined, 'limit');
    }
    making.classes.push(this);
    try {
      for (const { name, type, initial } of this.#initials()) {
        instance[name] = initial ? initialValue(type, initial) : defaultOf(type);
      }
    } finally {
      making.classes.pop();
    }
    return instance;
  }

  readonly #initials = once(() =>
    this.baseFirst().map(({ name, type, initial }) => ({ name, type, initial: initial() })),
  );

  /** An object with the given value for every property. */
  assemble(values: Readonly<Instance>): Instance {
    const instance = new this.#Instance();
    for (const { name } of this.baseFirst()) instance[name] = values[name];
    return instance;
  }

  /** Since Sgen 0.9, the only member of a union keeps its tag. */
  #loneTag(): MemberDefinition<Instance>[] {
    const union = this.base?.model;
    if (!union?.isUnion || union.tags.size !== 1) return [];
    const [name, tag] = [propertyNameOf(union.tagKey!), this.tags().get(union.tagKey!)?.[0]];
    const isTaken = [...this.baseFirst(), ...this.context.additions.members()].some((other) => other.name === name);
    const type = typeof tag === 'number' ? Types.Int32 : typeof tag === 'boolean' ? Types.Boolean : Types.String;
    return isTaken || tag === undefined ? [] : [{ name, type, get: () => tag }];
  }

  /** Labs give a union the properties that all its classes have in a partial class, and their workflows use those. */
  #sharedNames(): string[] {
    const [first = [], ...others] = [...this.classesByTag().values()].map((kind) =>
      kind.baseFirst().map(({ name }) => name),
    );
    return first.filter((name) => others.every((names) => names.includes(name)));
  }

  #dataMembers(): Member[] {
    const added = this.context.additions.members().map(({ name, type, get }) => member(name, type, get));
    const scripted = (this.context.scripted()?.members() ?? []).filter(
      ({ name, unlisted }) => !unlisted && !added.some((other) => other.name === name),
    );
    return [
      ...(this.base ? this.base.#dataMembers() : []),
      ...this.ownProperties().flatMap(columnsFor),
      ...added,
      ...scripted,
    ];
  }

  #holdsObject(): boolean {
    const holds = (type: Type): boolean => type.kind === 'object' || type.args.some(holds);
    return [...classesWithin(this.model)].some((model) =>
      this.context
        .classOf(model)
        .baseFirst()
        .some(({ type }) => holds(type)),
    );
  }

  print(instance: Instance): string {
    const members = this.#formatters().map(([name, format]) => `${name} = ${format(instance[name])}`);
    return `${this.model.name} { ${members.join(', ')}${members.length > 0 ? ' ' : ''}}`;
  }

  readonly #formatters = once(() => this.baseFirst().map(({ name, type }) => [name, formatterOf(type)] as const));

  /** From a program's `{ Name: 'm1' }`. What it leaves out is as in a new object, and a tag picks a union's member. */
  #fromPlain(value: unknown): Instance | undefined {
    if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype)
      return undefined;
    const { tagKey, name: className } = this.model;
    const { [tagKey ?? '']: tag, ...members } = value as Instance;
    if (tag !== undefined) {
      const tagged = this.classesByTag().get(String(tag));
      const hint = hintForName(String(tag), this.classesByTag().keys());
      if (!tagged) throw new ShohinError('bad-value', `no class of ${className} has the tag ${String(tag)}`, { hint });
      return tagged.#fromPlain(members);
    }
    if (this.model.isAbstract) return undefined;
    const instance = this.create();
    for (const [name, given] of Object.entries(members)) {
      const property = this.baseFirst().find((candidate) => candidate.name === name);
      if (!property) {
        const hint = hintForName(name, [...Object.keys(instance), ...(tagKey === undefined ? [] : [tagKey])]);
        throw new ShohinError('bad-value', `${className} has no member ${name}`, { hint });
      }
      if (given !== undefined) instance[name] = fromJavaScript(property.type, given);
    }
    return instance;
  }
}
