import { ancestryOf, arrayOf, resolveSystemType, type OperatorOverload, type Type } from '../index.js';
import { CONSTRUCTOR, INDEXER, type Callable, type Variable } from './callable.js';
import { typed, type FrameworkClass } from './declare.js';
import {
  engineConstructors,
  engineIndexers,
  engineMethods,
  engineOperators,
  engineVariable,
  sameParameters,
} from './engine-members.js';
import { withFormatProviders } from './globalization.js';
import { anyGrid } from './grids.js';
import { isOpen, isParameter, traitsOf, typeKey } from './kinds.js';
import { Memo } from './memo.js';
import { everyType } from './objects.js';
import { nameIn, readSignature, type Declared } from './signature.js';

/** The types of packages, by their full names. */
export type ForeignTypes = (fullName: string, args: readonly Type[]) => Type | undefined;

const keyOf = (name: string, arity: number): string => `${name}\`${arity}`;
const split = (fullName: string): [namespace: string, name: string] => {
  const dot = fullName.lastIndexOf('.');
  return [fullName.slice(0, Math.max(dot, 0)), fullName.slice(dot + 1)];
};

function addTo<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  if (lists.get(key)?.push(item) === undefined) lists.set(key, [item]);
}

/** A nearer member hides another with its parameters. */
const unhidden = <Found extends Callable>(all: readonly Found[]): Found[] =>
  all.filter((each, index) => all.findIndex((other) => sameParameters(other, each)) === index);

/** The lookup for scripts: all that the engine's has, and the generic classes, delegates and extension methods of `classes`. */
export class Framework {
  private readonly byFullName = new Map<string, FrameworkClass[]>();
  private readonly bySimpleName = new Map<string, FrameworkClass[]>();
  private readonly byNamespace = new Map<string, FrameworkClass[]>();
  private readonly signatures = new Map<FrameworkClass, Map<string, string[]>>();
  private readonly memo = new Memo();

  constructor(
    classes: readonly FrameworkClass[],
    private readonly foreign: ForeignTypes,
  ) {
    for (const each of classes) {
      const [namespace, name] = split(each.definition);
      addTo(this.byFullName, keyOf(each.definition, each.parameterNames.length), each);
      addTo(this.bySimpleName, keyOf(name, each.parameterNames.length), each);
      addTo(this.byNamespace, namespace, each);
    }
  }

  get namespaces(): Iterable<string> {
    return this.byNamespace.keys();
  }

  type(fullName: string, args: readonly Type[] = []): Type | undefined {
    return this.memo.get(`${fullName}<${args.map(typeKey).join()}>`, () => {
      const [own] = this.byFullName.get(keyOf(fullName, args.length)) ?? [];
      return own?.of(...args) ?? resolveSystemType(...split(fullName), args) ?? this.foreign(fullName, args);
    });
  }

  classOf({ definition, args }: Type): FrameworkClass | undefined {
    return this.byFullName.get(keyOf(definition, args.length))?.[0];
  }

  /** `type`, with each of `parameters` in it replaced by its argument. */
  substitute(type: Type, parameters: readonly Type[], args: readonly Type[]): Type {
    if (isParameter(type))
      return args[parameters.findIndex(({ definition }) => definition === type.definition)] ?? type;
    if (!isOpen(type)) return type;
    const inner = type.args.map((arg) => this.substitute(arg, parameters, args));
    const make = (): Type =>
      type.kind === 'array'
        ? arrayOf(inner[0])
        : (traitsOf(type).remake?.(inner) ?? this.type(type.definition, inner)!);
    return this.memo.get(`made ${type.definition}<${inner.map(typeKey).join()}>`, make);
  }

  /** Instance and static ones, with those that the type inherits. */
  methods(type: Type, name: string): readonly Callable[] {
    return this.remember(`method ${name}`, type, () => {
      const own = this.declared(type, name).filter(({ accessor }) => accessor === undefined);
      const common = this.declaredBy(everyType, type, name);
      return withFormatProviders(
        unhidden([...own, ...common, ...(isParameter(type) ? [] : engineMethods(type, name))]),
      );
    });
  }

  constructors(type: Type): readonly Callable[] {
    return this.remember(CONSTRUCTOR, type, () =>
      unhidden([...this.declaredOn(type, CONSTRUCTOR), ...engineConstructors(type)]),
    );
  }

  variable(type: Type, name: string): Variable | undefined {
    return this.remember(`variable ${name}`, type, () => this.variables(type, name)[0] ?? engineVariable(type, name));
  }

  indexers(type: Type): readonly Variable[] {
    return this.remember(INDEXER, type, () => {
      const own = this.variables(type, INDEXER);
      return own.length > 0 ? own : engineIndexers(type);
    });
  }

  /** `method` is as in `op_Addition`, and `name` is what the engine calls the same operator. */
  operators(type: Type, method: string, name?: OperatorOverload['name']): readonly Callable[] {
    return this.remember(method, type, () => [
      ...this.declared(type, method),
      ...(name ? engineOperators(type, name) : []),
    ]);
  }

  extensions(namespace: string, name: string): Callable[] {
    return this.memo.get(`extensions ${namespace} ${name}`, () => this.findExtensions(namespace, name));
  }

  private findExtensions(namespace: string, name: string): Callable[] {
    const classes = (this.byNamespace.get(namespace) ?? []).filter(({ definition }) =>
      /(able|Extensions)$/.test(definition),
    );
    return classes
      .filter((each) => each.parameterNames.length === 0 && this.signaturesOf(each).has(name))
      .flatMap((each) => this.methods(each.of(), name).filter(({ isExtension }) => isExtension));
  }

  /** Every member that the class itself declares. */
  ownMembers(type: Type): Declared[] {
    const own = this.classOf(type);
    return own === undefined
      ? []
      : [...this.signaturesOf(own).keys()].flatMap((name) => this.declaredBy(own, type, name));
  }

  private remember<Value>(what: string, type: Type, find: () => Value): Value {
    return this.memo.get(`${what} ${typeKey(type)}`, find);
  }

  private variables(type: Type, name: string): Variable[] {
    const all = this.declared(type, name);
    const keysOf = (setter: Declared): Declared => ({ ...setter, parameters: setter.parameters.slice(0, -1) });
    return unhidden(all.filter(({ accessor }) => accessor === 'get')).map((get) => ({
      name,
      get,
      owner: get.owner,
      type: get.returns,
      isStatic: get.isStatic,
      set: all.find((each) => each.accessor === 'set' && sameParameters(keysOf(each), get)),
    }));
  }

  private declared(type: Type, name: string): Declared[] {
    return ancestryOf(type).flatMap((ancestor) => this.declaredOn(ancestor, name));
  }

  private declaredOn(type: Type, name: string): Declared[] {
    const { rank } = traitsOf(type);
    const classes = rank ? [anyGrid] : (this.byFullName.get(keyOf(type.definition, type.args.length)) ?? []);
    return classes.flatMap((each) => this.declaredBy(each, type, name));
  }

  private declaredBy(from: FrameworkClass, owner: Type, name: string): Declared[] {
    return (this.signaturesOf(from).get(name) ?? []).flatMap((signature) => {
      const code = from.members()[signature];
      return readSignature(signature, typeof code === 'function' ? typed(() => code) : code, from, owner, this.named);
    });
  }

  private signaturesOf(from: FrameworkClass): ReadonlyMap<string, string[]> {
    if (!this.signatures.has(from)) {
      const byName = new Map<string, string[]>();
      for (const signature of Object.keys(from.members())) addTo(byName, nameIn(signature), signature);
      this.signatures.set(from, byName);
    }
    return this.signatures.get(from)!;
  }

  private readonly named = (name: string, args: readonly Type[]): Type => {
    const homes = [
      '',
      'System.',
      'System.Collections.Generic.',
      'System.Linq.',
      'System.Reactive.',
      'System.Reactive.Linq.',
    ];
    const type = homes.reduce<Type | undefined>(
      (found, home) => found ?? this.type(home + name, args),
      this.bySimpleName.get(keyOf(name, args.length))?.[0].of(...args),
    );
    if (type === undefined) throw new Error(`a signature of the framework names the unknown type ${name}`);
    return type;
  };
}
