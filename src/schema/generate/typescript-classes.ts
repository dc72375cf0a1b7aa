import { allPropertiesOf, lineageOfModel, namedModelsIn, withoutNull } from '../model/model.js';
import type { ClassModel, PropertyModel, Shape } from '../model/model.js';
import { indented, spaced, stringLiteral } from './code-text.js';
import { usableDefaultOf } from './defaults.js';
import { tagFieldsOf } from './tag-fields.js';
import { docComment, INDENT, keyText, literalText, literalUnion, memberAccess } from './typescript-syntax.js';
import type { TypeScriptSyntax } from './typescript-syntax.js';

const OTHER_KEYS = 'additionalProperties';
const RESERVED = new Set([...Object.getOwnPropertyNames(Object.prototype), 'toJSON', 'readJS']);

function holdsClass(shape: Shape): boolean {
  return withoutNull(shape).kind !== 'any' && namedModelsIn(shape).some(({ kind }) => kind === 'class');
}

class ClassWriter {
  readonly #name: string;
  readonly #inherited: Map<string, PropertyModel>;
  readonly #override: string;

  constructor(
    private readonly model: ClassModel,
    private readonly syntax: TypeScriptSyntax,
  ) {
    this.#name = syntax.nameOf(model);
    this.#inherited = new Map(
      (model.base ? allPropertiesOf(model.base) : []).map((property) => [property.key, property]),
    );
    this.#override = model.base ? 'override ' : '';
  }

  get #isAbstract(): boolean {
    return this.model.isAbstract || this.model.isUnion;
  }

  /** Whether this is the class that keeps the keys that the schema does not list. */
  get #keepsOtherKeys(): boolean {
    return lineageOfModel(this.model).findLast(({ isOpen }) => isOpen) === this.model;
  }

  declaration(): string[] {
    const { model, syntax } = this;
    const body = spaced([this.#fields(), this.#fromJS(), this.#readJS(), this.#toJSON()]);
    const parent = model.base ? ` extends ${syntax.nameOf(model.base)}` : '';
    return [
      ...docComment(model.description),
      `export ${this.#isAbstract ? 'abstract ' : ''}class ${this.#name}${parent} {`,
      ...indented(body, INDENT),
      '}',
    ];
  }

  /** The key, with `_` added where it would hide a method. A key that only looks like such a name gets one more. */
  #fieldOf(key: string): string {
    const stem = key.replace(/_+$/, '');
    return RESERVED.has(stem) || RESERVED.has(`${stem}__`) || stem === OTHER_KEYS ? `${key}_` : key;
  }

  /** An expression that makes a value of the shape from the plain value `from`. */
  #convert(shape: Shape, from: string): string {
    if (holdsClass(shape)) {
      switch (shape.kind) {
        case 'nullable':
          return `${from} === null ? null : ${this.#convert(shape.inner, from)}`;
        case 'list':
          return `itemsOf(${from}).map((item) => ${this.#convert(shape.item, 'item')})`;
        case 'tuple': {
          const items = shape.items.map((item, index) => this.#convert(item, `itemsOf(${from})[${index}]`));
          return `[${items.join(', ')}] as ${this.syntax.typeOf(shape)}`;
        }
        case 'dictionary':
          return `mapValues(${from}, (value) => ${this.#convert(shape.value, 'value')})`;
        case 'class':
          return `${this.syntax.nameOf(shape)}.fromJS(${from})`;
      }
    }
    return `${from} as ${this.syntax.typeOf(shape)}`;
  }

  /** `allOf` asks for both, and only their intersection is sure to be allowed in a derived class. */
  #fieldType({ key, shape }: PropertyModel): string {
    const type = this.syntax.typeOf(shape);
    return this.#inherited.has(key)
      ? `${this.syntax.nameOf(this.model.base!)}[${stringLiteral(this.#fieldOf(key))}] & (${type})`
      : type;
  }

  #defaultText(shape: Shape, value: unknown): string {
    const [literal, inner] = [literalText(value), withoutNull(shape)];
    const isSureToFit = ['scalar', 'enum'].includes(inner.kind) || (inner.kind === 'list' && literal === '[]');
    if (value === null || isSureToFit) return literal;
    return this.#convert(inner, holdsClass(inner) ? literal : `${literal} as unknown`);
  }

  #field(property: PropertyModel): string {
    const { key, shape, isRequired } = property;
    const [name, type] = [keyText(this.#fieldOf(key)), this.#fieldType(property)];
    const value = usableDefaultOf(property, this.model);
    const inherited = this.#inherited.get(key);
    if (value === undefined && inherited) {
      const isOptional = !isRequired && lineageOfModel(this.model.base!).every((base) => !this.#isAlwaysSet(base, key));
      return `declare ${name}${isOptional ? '?' : ''}: ${type};`;
    }
    if (value === undefined) return `${name}${isRequired ? '!' : '?'}: ${type};`;
    const made = this.#defaultText(shape, value);
    return inherited ? `override ${name}: ${type} = (${made}) as never;` : `${name}: ${type} = ${made};`;
  }

  #isAlwaysSet(owner: ClassModel, key: string): boolean {
    const property = owner.properties.find((candidate) => candidate.key === key);
    return property !== undefined && (property.isRequired || usableDefaultOf(property, owner) !== undefined);
  }

  #fields(): string[] {
    const { model } = this;
    const inheritedTags = model.base ? tagFieldsOf(model.base).map(({ key }) => key) : [];
    const tags = tagFieldsOf(model).flatMap(({ key, own, possible }) => {
      const [name, type] = [keyText(this.#fieldOf(key)), literalUnion(possible)];
      const isInherited = inheritedTags.includes(key) || this.#inherited.has(key);
      if (own.length === 0) return isInherited ? [] : [`${name}!: ${type};`];
      return [`${isInherited ? 'override ' : ''}${name}: ${type} = ${literalText(own[0])};`];
    });
    return [
      ...tags,
      ...model.properties.flatMap((property) => [...docComment(property.description), this.#field(property)]),
      ...(this.#keepsOtherKeys
        ? ['/** The keys that the schema does not list. */', `${OTHER_KEYS}: { [key: string]: unknown } = {};`]
        : []),
    ];
  }

  /** Hands an object with a descendant's tag to that class. */
  #dispatch(): string[] {
    const { model } = this;
    const union = lineageOfModel(model).find(({ tagKey }) => tagKey !== undefined);
    const claimed = new Set<unknown>(tagFieldsOf(model).find(({ key }) => key === union?.tagKey)?.own);
    const cases = [...(union?.tags ?? [])].flatMap(([member, tags]) => {
      const lineage = lineageOfModel(member);
      const child = lineage[lineage.indexOf(model) - 1];
      const unclaimed = child ? tags.filter((tag) => !claimed.has(tag) && claimed.add(tag)) : [];
      return unclaimed.map((tag) => `case ${literalText(tag)}: return ${this.syntax.nameOf(child)}.fromJS(data);`);
    });
    return cases.length === 0
      ? []
      : [`switch (fieldsOf(data)[${stringLiteral(union!.tagKey!)}]) {`, ...indented(cases, INDENT), '}'];
  }

  #fromJS(): string[] {
    const dispatch = this.#dispatch();
    const problem = stringLiteral(`the tag names no kind of ${this.#name}`);
    const last = this.#isAbstract
      ? [`throw new ${this.syntax.global('TypeError')}(${problem});`]
      : [`const result = new ${this.#name}();`, 'result.readJS(fieldsOf(data));', 'return result;'];
    const parameter = this.#isAbstract && dispatch.length === 0 ? '_data' : 'data';
    return [
      `static ${this.#override}fromJS(${parameter}: unknown): ${this.#name} {`,
      ...indented([...dispatch, ...last], INDENT),
      '}',
    ];
  }

  /** The keys that this class reads and writes itself. */
  get #ownKeys(): string[] {
    const inheritedTags = this.model.base ? tagFieldsOf(this.model.base).map(({ key }) => key) : [];
    const tags = tagFieldsOf(this.model).filter(({ key }) => !inheritedTags.includes(key));
    return [...tags, ...this.model.properties].map(({ key }) => key);
  }

  #readJS(): string[] {
    const { model } = this;
    const lines = this.#ownKeys.map((key) => {
      const [from, to] = [`data[${stringLiteral(key)}]`, memberAccess('this', this.#fieldOf(key))];
      const property = model.properties.find((candidate) => candidate.key === key);
      const value = property && this.#convert(property.shape, from);
      return `if (${from} !== undefined) ${to} = ${value && !this.#inherited.has(key) ? value : `${value ? `(${value})` : from} as never`};`;
    });
    if (model.base) lines.unshift('super.readJS(data);');
    if (lineageOfModel(model).some(({ isOpen }) => isOpen)) {
      const known = [...tagFieldsOf(model), ...allPropertiesOf(model)].map(({ key }) => key);
      lines.push(
        `const known: string[] = ${literalText(known)};`,
        `this.${OTHER_KEYS} = {};`,
        `for (const key of Object.keys(data)) if (known.indexOf(key) < 0) put(this.${OTHER_KEYS}, key, data[key]);`,
      );
    }
    return [
      `protected ${this.#override}readJS(${lines.length > 0 ? 'data' : '_data'}: Fields_): void {`,
      ...indented(lines, INDENT),
      '}',
    ];
  }

  #toJSON(): string[] {
    const lines = [
      `const data: Fields_ = ${this.model.base ? 'super.toJSON()' : '{}'};`,
      ...this.#ownKeys.map(
        (key) => `put(data, ${stringLiteral(key)}, plain(${memberAccess('this', this.#fieldOf(key))}));`,
      ),
      ...(this.#keepsOtherKeys
        ? [`for (const key of Object.keys(this.${OTHER_KEYS})) put(data, key, plain(this.${OTHER_KEYS}[key]));`]
        : []),
      'return data;',
    ];
    return [`${this.#override}toJSON(): { [key: string]: unknown } {`, ...indented(lines, INDENT), '}'];
  }
}

export function classDeclaration(model: ClassModel, syntax: TypeScriptSyntax): string[] {
  return new ClassWriter(model, syntax).declaration();
}
