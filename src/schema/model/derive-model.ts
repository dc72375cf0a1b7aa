import { MAX_DEPTH } from '../data/document.js';
import type { SchemaNode } from '../source/schema-node.js';
import { checkIsSchema } from '../validation/check-keyword.js';
import {
  canBeClass,
  chainOf,
  dictionaryValuesOf,
  essenceOf,
  isDefinition,
  isEnumeration,
  isNullable,
  isRefinement,
  optionsOf,
  partsOf,
  plainTitleOf,
  propertiesOf,
  tagKeyOf,
  typesOf,
} from './anatomy.js';
import { Hierarchy } from './hierarchy.js';
import { initialOf, isRequiredBy } from './initial-values.js';
import { allPropertiesOf, ANY, lineageOfModel, withoutNull } from './model.js';
import type { ClassModel, NamedModel, Purpose, SchemaModel, Shape } from './model.js';
import { NamePool, propertyNameOf } from './names.js';
import { enumOf, givesEnum, literalsOf, SCALAR_TYPES, scalarOf } from './scalars.js';
import { assignTags } from './tags.js';
import { givenNameOf, inlineEnumNameOf, TypeNames } from './type-names.js';
import type { Hint } from './type-names.js';

const TEXT: Shape = { kind: 'scalar', name: 'String' };

/** Lists and tuples are written out wherever they are used, so a few lines of schema can ask for any number. */
const MAX_SHAPES = 50_000;

class ModelBuilder {
  readonly #hierarchy: Hierarchy;
  readonly #names: TypeNames;
  readonly #named = new Map<SchemaNode, NamedModel>();
  readonly #filled = new Set<ClassModel>();
  /** The unnamed shapes being worked out, to find a list that holds itself. */
  readonly #open = new Set<SchemaNode>();
  readonly #forCode: boolean;
  #shapes = 0;

  constructor(
    private readonly root: SchemaNode,
    purpose: Purpose,
  ) {
    this.#forCode = purpose === 'code';
    this.#hierarchy = new Hierarchy(root);
    this.#names = new TypeNames(!this.#forCode);
  }

  build(): SchemaModel {
    const { root } = this;
    const rootName = isDefinition(root) ? root.key : (plainTitleOf(root) ?? 'Json');
    this.#nameDefinitions();
    const rootShape = root.isApiDocument ? ANY : this.#shapeOf(root, { name: rootName });
    const candidates = this.#forCode ? [...root.definitions, ...(root.isApiDocument ? [] : [root])] : [];
    const aliases = candidates.flatMap((schema) => {
      if (this.#named.has(schema) || (schema === root && withoutNull(rootShape).kind === 'class')) return [];
      const shape = schema === root ? rootShape : this.#shapeOf(schema, {});
      if (schema === root && shape.kind === 'any' && shape.alternatives.length === 0 && this.#named.size > 0) return [];
      return [{ ...this.#names.namingOf(schema, { name: schema === root ? rootName : schema.key }), shape }];
    });
    // Filling a class names more, and the loop reaches those too.
    for (const model of this.#named.values()) if (model.kind === 'class') this.#fill(model);
    return { schema: root, root: rootShape, types: [...this.#named.values()], aliases };
  }

  /** Definitions come first, then the bases of inline unions, as a clash gives its 2 to whichever comes later. */
  #nameDefinitions(): void {
    const { schemas } = this.#hierarchy;
    const others = schemas.filter((schema) => schema !== this.root && givenNameOf(schema) !== undefined);
    for (const definition of [...this.root.definitions, ...others]) {
      // To Sgen, a definition that only refers to a later one is what names it.
      const schema = this.#forCode ? definition : essenceOf(definition);
      if (schema !== this.root && schema === essenceOf(schema) && this.#givesType(schema, true)) {
        this.#model(schema, { name: givenNameOf(definition) });
      }
    }
    for (const schema of schemas) {
      if (!this.#hierarchy.isUnionBase(schema) || schema === this.root || this.#named.has(schema)) continue;
      const holder = schemas.find((outer) => outer.parent?.key === 'properties' && chainOf(outer).includes(schema));
      this.#model(schema, { name: holder?.key ?? 'Anonymous' });
    }
  }

  /** Whether the schema gives a class or an enum. One with no properties gives a class only if it has a name. */
  #givesType(schema: SchemaNode, isNamed: boolean): boolean {
    if (givesEnum(schema) || this.#hierarchy.isUnionBase(schema)) return true;
    if (!canBeClass(schema)) return false;
    if (propertiesOf(schema).length > 0 || this.#hierarchy.baseOf(schema)) return true;
    if (optionsOf(schema).length > 0 || partsOf(schema).length > 0 || schema.has('const')) return false;
    return isNamed && (!this.#forCode || schema.has('properties'));
  }

  #model(schema: SchemaNode, hint: Hint): NamedModel {
    let model = this.#named.get(schema);
    if (model) return model;
    const naming = this.#names.namingOf(schema, hint);
    const isUnion = this.#hierarchy.isUnionBase(schema);
    const additional = schema.child('additionalProperties');
    model = givesEnum(schema)
      ? enumOf(naming)
      : {
          kind: 'class',
          ...naming,
          isUnion,
          isAbstract: schema.scalar('x-abstract') === true && !(isUnion && isDefinition(schema)),
          isOpen: (additional !== undefined && additional.value !== false) || schema.has('patternProperties'),
          tagKey: tagKeyOf(schema),
          tags: new Map(),
          properties: [],
        };
    this.#named.set(schema, model);
    return model;
  }

  #class(schema: SchemaNode, { foreignNamespace }: Hint): ClassModel {
    return this.#model(schema, { name: givenNameOf(schema), foreignNamespace }) as ClassModel;
  }

  #fill(model: ClassModel): void {
    if (this.#filled.has(model)) return;
    this.#filled.add(model);
    const { schema, foreignNamespace } = model;
    const lineage = this.#hierarchy.lineageOf(schema);
    const base = lineage.at(1);
    if (base) this.#fill((model.base = this.#class(base, { foreignNamespace })));
    assignTags(model, this.#hierarchy, this.#forCode, (member) => this.#class(member, { foreignNamespace }));
    const inherited = model.base ? allPropertiesOf(model.base) : [];
    const tagKeys = this.#onlyTagKeysOf(model);
    const names = new NamePool(inherited.map(({ name }) => name));
    const pieces = this.#forCode ? lineage.flatMap((ancestor) => this.#hierarchy.piecesOf(ancestor)) : undefined;
    for (const declaration of this.#hierarchy.declarationsOf(schema)) {
      const { property, owner } = declaration;
      const { key } = property;
      if (tagKeys.includes(key)) continue;
      const redefined = inherited.find((other) => other.key === key);
      const name = redefined?.name ?? names.take(propertyNameOf(key));
      const typed = declaration.typed ?? property;
      const refined = isRefinement(typed) ? redefined : undefined;
      const hint = { name: isEnumeration(typed) ? inlineEnumNameOf(model.name, name) : name, foreignNamespace };
      const shape = refined?.shape ?? this.#shapeOf(typed, hint);
      model.properties.push({
        key,
        name,
        shape,
        isRequired:
          pieces?.some((piece) => isRequiredBy(piece, key)) ?? (isRequiredBy(owner, key) || !!refined?.isRequired),
        schema: refined && !property.has('default') ? refined.schema : property,
        description: property.text('description') ?? refined?.description,
        initial:
          refined && !property.has('default') ? refined.initial : () => initialOf(declaration, shape, this.#hierarchy),
      });
    }
  }

  /** A tag is no member, unless the class has several and must remember which it was given. */
  #onlyTagKeysOf(model: ClassModel): string[] {
    return lineageOfModel(model).flatMap(({ tagKey, tags }) =>
      tagKey !== undefined && (this.#forCode || (tags.get(model)?.length ?? 0) <= 1) ? tagKey : [],
    );
  }

  #shapeOf(schema: SchemaNode, hint: Hint): Shape {
    checkIsSchema(schema);
    const inner = this.#loneMemberOf(this.#simpleShapeOf(essenceOf(schema)) ?? this.#nestedShapeOf(schema, hint), hint);
    return inner.kind !== 'nullable' && isNullable(schema) ? { kind: 'nullable', inner } : inner;
  }

  /** Since Sgen 0.9, a union of one member is that member. Its base stays, for workflows of earlier versions. */
  #loneMemberOf(shape: Shape, hint: Hint): Shape {
    if (this.#forCode || shape.kind !== 'class' || !shape.isUnion || shape.foreignNamespace !== undefined) return shape;
    const [member, ...others] = optionsOf(shape.schema).map(essenceOf);
    return others.length === 0 ? this.#class(member, hint) : shape;
  }

  /** Nearly every property is a scalar, or of a type that has its name already. */
  #simpleShapeOf(schema: SchemaNode): Shape | undefined {
    const type = schema.text('type') ?? '';
    if (SCALAR_TYPES.includes(type) && !schema.has('enum')) return scalarOf(schema, type);
    return this.#hierarchy.isUnionBase(schema) ? undefined : this.#named.get(schema);
  }

  #nestedShapeOf(schema: SchemaNode, hint: Hint): Shape {
    const essence = essenceOf(schema);
    if (this.#open.has(essence)) return ANY;
    if (this.#open.size > MAX_DEPTH || ++this.#shapes > MAX_SHAPES) {
      throw schema.error('its lists and unions are past the limits of size and nesting', undefined, 'limit');
    }
    this.#open.add(essence);
    const itemName = essence === schema && schema.parent?.key === 'properties' ? schema.key : undefined;
    const shape = this.#solidShapeOf(essence, hint, { ...hint, name: itemName });
    this.#open.delete(essence);
    return shape;
  }

  #solidShapeOf(schema: SchemaNode, hint: Hint, itemHint: Hint): Shape {
    const unnamed = { ...hint, name: undefined };
    const options = optionsOf(schema);
    const types = typesOf(schema).filter((type) => type !== 'null');
    if (options.length > 0 && (this.#hierarchy.isUnionBase(schema) || !this.#givesType(schema, false))) {
      const base = (schema.has('oneOf') || tagKeyOf(schema)) && this.#hierarchy.commonBaseOf(schema);
      if (base && (base === schema || !this.#forCode)) return this.#model(base, base === schema ? hint : unnamed);
      if (types.every((type) => type === 'object'))
        return this.#anyOf(() => options.map((one) => this.#shapeOf(one, unnamed)));
    }
    if (this.#givesType(schema, false)) return this.#model(schema, hint);
    if (this.#forCode && types.length > 1) {
      return this.#anyOf(() => types.map((type) => this.#shapeOfType(schema, type, itemHint)));
    }
    const type = [...SCALAR_TYPES, 'array', 'object'].find((candidate) => types.includes(candidate));
    const [part] = partsOf(schema).filter((inner) => essenceOf(inner).has('type'));
    if (part && (type === undefined || type === 'object')) return this.#shapeOf(part, hint);
    return this.#shapeOfType(schema, type, itemHint);
  }

  #anyOf(alternatives: () => Shape[]): Shape {
    return this.#forCode ? { kind: 'any', alternatives: alternatives() } : ANY;
  }

  #shapeOfType(schema: SchemaNode, type: string | undefined, itemHint: Hint): Shape {
    const unnamed = { ...itemHint, name: undefined };
    if (type !== undefined && SCALAR_TYPES.includes(type)) return scalarOf(schema, type);
    if (type === 'array') {
      const items = schema.child('items');
      const fixed = this.#forCode && schema.scalar('maxItems') === schema.childrenOf('prefixItems').length;
      const positions = fixed ? schema.childrenOf('prefixItems') : items?.data.kind === 'list' ? items.children : [];
      if (positions.length > 0) return { kind: 'tuple', items: positions.map((item) => this.#shapeOf(item, unnamed)) };
      const isUniform = items?.data.kind === 'map' && !(this.#forCode && schema.has('prefixItems'));
      return { kind: 'list', item: isUniform ? this.#shapeOf(items, itemHint) : ANY };
    }
    const values = dictionaryValuesOf(schema);
    if (values.length > 0 && (type === 'object' || this.#forCode)) return this.#dictionaryOf(schema, values, unnamed);
    if (this.#forCode && type === 'object') return { kind: 'dictionary', key: TEXT, value: ANY };
    return this.#anyOf(() => (literalsOf(schema) ?? []).map((literal) => scalarOf(schema, typeof literal)));
  }

  #dictionaryOf(schema: SchemaNode, values: readonly SchemaNode[], hint: Hint): Shape {
    const keys = schema.child('x-dictionaryKey') ?? schema.child('propertyNames')?.target;
    const key = keys ? withoutNull(this.#shapeOf(keys, hint)) : TEXT;
    const isTyped = values[0].key === 'additionalProperties' || schema.scalar('additionalProperties') === false;
    return {
      kind: 'dictionary',
      allowsOthers: !isTyped || (schema.has('patternProperties') && values[0].key === 'additionalProperties'),
      key: key.kind === 'enum' || key.kind === 'scalar' ? key : TEXT,
      value: values.length === 1 && (isTyped || this.#forCode) ? this.#shapeOf(values[0], hint) : ANY,
    };
  }
}

/** The classes and enums of a schema, named as Bonsai.Sgen names them. */
export function deriveModel(schema: SchemaNode, purpose: Purpose): SchemaModel {
  return new ModelBuilder(schema, purpose).build();
}
