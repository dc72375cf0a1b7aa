import { dictionaryOf, listOf, nullableOf, tupleOf, Types } from '../../dotnet/index.js';
import type { Type } from '../../dotnet/index.js';
import { allPropertiesOf, withoutNull } from '../model/model.js';
import type { ClassModel, NamedModel, SchemaModel, Shape } from '../model/model.js';
import { additionsOf } from './additions.js';
import { DerivedClass, derivedClassOf } from './derived-class.js';
import type { ClassContext } from './derived-class.js';
import { enumTypeOf } from './derived-enum.js';
import type { ClassExtension } from './extend-class.js';
import type { ScriptedClasses } from './scripted-classes.js';

export interface DeriveOptions {
  readonly extensions?: readonly ClassExtension[];
  /** The type that `x-sgen-typename` names, if another schema gives it. Otherwise this schema's description stands in. */
  readonly foreignType?: (namespace: string, name: string) => Type | undefined;
  readonly scripted?: ScriptedClasses;
  readonly hasPartialClass?: (namespace: string, name: string) => boolean;
}

/** The types of one schema in one namespace. Each is made when it is first asked for. */
export class DerivedTypes {
  /** The classes and enums that belong to the namespace, by name. */
  readonly models: ReadonlyMap<string, NamedModel>;
  readonly #types = new Map<NamedModel, Type>();
  readonly #making: ClassContext['making'] = { classes: [], count: 0 };
  readonly #classes = new Map<ClassModel, DerivedClass>();

  constructor(
    readonly model: SchemaModel,
    readonly namespace: string,
    private readonly options: DeriveOptions = {},
  ) {
    const own = model.types.filter(({ foreignNamespace }) => foreignNamespace === undefined);
    this.models = new Map(own.map((named) => [named.name, named]));
  }

  get classModels(): ClassModel[] {
    return [...this.models.values()].filter((model) => model.kind === 'class');
  }

  /** What a deserializer gives when it names no type: the root's class, or else the first. */
  get defaultClass(): ClassModel | undefined {
    const classes = this.classModels;
    return classes.find((model) => model === withoutNull(this.model.root)) ?? classes[0];
  }

  typeNamed(name: string): Type | undefined {
    const model = this.models.get(name);
    return model && this.typeOf(model);
  }

  typeOf(shape: Shape): Type {
    switch (shape.kind) {
      case 'scalar':
        return Types[shape.name];
      case 'any':
        return Types.Object;
      case 'nullable':
        return nullableOf(this.typeOf(shape.inner));
      case 'list':
        return listOf(this.typeOf(shape.item));
      case 'tuple':
        return tupleOf(shape.items.map((item) => this.typeOf(item)));
      case 'dictionary':
        return dictionaryOf(this.typeOf(shape.key), this.typeOf(shape.value));
      default:
        if (!this.#types.has(shape)) this.#types.set(shape, this.#namedType(shape));
        return this.#types.get(shape)!;
    }
  }

  classOf(model: ClassModel): DerivedClass {
    return derivedClassOf(this.typeOf(model)) ?? this.#ownClass(model);
  }

  #namedType(model: NamedModel): Type {
    const { name, foreignNamespace } = model;
    const foreign = foreignNamespace === undefined ? undefined : this.options.foreignType?.(foreignNamespace, name);
    return (
      foreign ??
      (model.kind === 'enum' ? enumTypeOf(model, foreignNamespace ?? this.namespace) : this.#ownClass(model).type)
    );
  }

  #ownClass(model: ClassModel): DerivedClass {
    const known = this.#classes.get(model);
    if (known) return known;
    const namespace = model.foreignNamespace ?? this.namespace;
    const extensions = this.options.extensions?.filter(({ name }) =>
      [model.name, `${namespace}.${model.name}`].includes(name),
    );
    const derived = new DerivedClass(model, {
      namespace,
      making: this.#making,
      scripted: () => this.options.scripted?.partOf(`${namespace}.${model.name}`),
      isIncomplete: () =>
        model.foreignNamespace !== undefined || !!this.options.hasPartialClass?.(namespace, model.name),
      typeOf: (shape) => this.typeOf(shape),
      classOf: (other) => this.classOf(other),
      additions: additionsOf(extensions ?? [], {
        name: model.name,
        propertyNames: allPropertiesOf(model).map(({ name }) => name),
        typeNames: [...this.models.keys()],
        typeNamed: (name) => (name === model.name ? this.typeOf(model) : this.typeNamed(name)),
      }),
    });
    this.#classes.set(model, derived);
    return derived;
  }
}
