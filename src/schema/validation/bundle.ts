import { isBefore, SCHEMA_KEYWORDS, SCHEMA_MAP_KEYWORDS } from '../source/dialect.js';
import type { Draft } from '../source/dialect.js';
import type { SchemaNode } from '../source/schema-node.js';
import { schemasOfResource } from '../source/schema-set.js';
import { checkIsSchema, checkKeyword } from './check-keyword.js';

type Keywords = Record<string, unknown>;
type Bundled = Keywords | boolean;

/** For each dynamic anchor, the outermost schema on the way here that has it. `$recursiveAnchor` has the name ''. */
type DynamicScope = ReadonlyMap<string, SchemaNode>;

const KEYWORDS_SINCE: Readonly<Record<Draft, string>> = {
  '4': `type enum format multipleOf minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength pattern
    items additionalItems minItems maxItems uniqueItems properties patternProperties additionalProperties required
    minProperties maxProperties dependencies allOf anyOf oneOf not`,
  '6': 'const contains propertyNames',
  '7': 'if then else',
  '2019-09': 'dependentRequired dependentSchemas minContains maxContains unevaluatedItems unevaluatedProperties',
  '2020-12': 'prefixItems',
};

const FIRST_DRAFT = new Map(
  Object.entries(KEYWORDS_SINCE).flatMap(([draft, keywords]) =>
    keywords.split(/\s+/).map((keyword) => [keyword, draft as Draft]),
  ),
);

/** Stands for `$ref`, and holds the index of the target. */
export const CALL = 'call';

/** Whether a schema says anything about values. A data file taken for a schema does not. */
export function hasChecks(schema: SchemaNode): boolean {
  return (
    schema.data.kind === 'scalar' ||
    schema.children.some(({ key }) => FIRST_DRAFT.has(key) || /^\$(dynamicR|recursiveR|r)ef$/.test(key))
  );
}

/** A `oneOf` of constants is an enum with titles. As one, it has a plainer error. */
function constantsOf(keyword: SchemaNode): unknown[] | undefined {
  if (keyword.key !== 'oneOf' || keyword.data.kind !== 'list' || keyword.draft === '4') return undefined;
  const isConstant = (branch: SchemaNode): boolean =>
    branch.scalar('const') !== undefined &&
    branch.children.every(({ key }) => ['const', 'title', 'description'].includes(key));
  const values = new Set(keyword.children.filter(isConstant).map((branch) => branch.scalar('const')));
  return values.size > 0 && values.size === keyword.children.length ? [...values] : undefined;
}

/** Rewrites what older drafts spell another way, and what Ajv passes over. */
function modernize(keywords: Keywords): Keywords {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, items, additionalItems } = keywords;
  const changes: Keywords = { additionalItems: undefined };
  if (typeof exclusiveMinimum === 'boolean') changes.exclusiveMinimum = exclusiveMinimum ? minimum : undefined;
  if (typeof exclusiveMaximum === 'boolean') changes.exclusiveMaximum = exclusiveMaximum ? maximum : undefined;
  if (exclusiveMinimum === true) changes.minimum = undefined;
  if (exclusiveMaximum === true) changes.maximum = undefined;
  if (Array.isArray(items)) Object.assign(changes, { prefixItems: items, items: additionalItems });
  if (keywords.type === 'file') changes.type = undefined;
  const proto = Object.getOwnPropertyDescriptor(keywords.properties ?? {}, '__proto__');
  if (proto) changes.patternProperties = { ...(keywords.patternProperties as Keywords), '^__proto__$': proto.value };
  return Object.fromEntries(Object.entries({ ...keywords, ...changes }).filter(([, value]) => value !== undefined));
}

/**
 * A schema as Ajv is given it: in 2020-12, with every reference already resolved. Documents of different drafts can then refer to each
 * other, and validation follows the same references as everything else here does.
 */
export class Bundle {
  /** What each bundled schema was made from. */
  readonly origins = new WeakMap<object, SchemaNode>();
  /**
   * Ajv lists the errors of a union's branches in one run. A mark, which always fails, stands before each branch and
   * shows where its errors start. This gives the branch after each mark.
   */
  readonly marks = new WeakMap<object, SchemaNode>();
  /** Wrappers whose errors mean nothing: those of the items that `contains` was not looking for. */
  readonly muted = new WeakSet<object>();
  /** The root first. */
  readonly schemas: Bundled[] = [];
  /** Whether any schema asks what the others have evaluated. */
  needsEvaluated = false;
  readonly #targets: { node: SchemaNode; scope: DynamicScope }[] = [];
  readonly #indices = new Map<SchemaNode, number[]>();
  readonly #anchors = new Map<SchemaNode, [string, SchemaNode][]>();

  constructor(root: SchemaNode) {
    this.#referTo(root, new Map());
    for (const { node, scope } of this.#targets) this.schemas.push(this.#schema(node, scope));
  }

  #referTo(node: SchemaNode, outer: DynamicScope): Keywords {
    const scope = this.#entering(node.resource, outer);
    const indices = this.#indices.get(node) ?? [];
    let index = indices.find((candidate) => {
      const other = this.#targets[candidate].scope;
      return other.size === scope.size && [...scope].every(([name, anchor]) => other.get(name) === anchor);
    });
    if (index === undefined) {
      index = this.#targets.push({ node, scope }) - 1;
      this.#indices.set(node, [...indices, index]);
    }
    return { [CALL]: index };
  }

  #entering(resource: SchemaNode, scope: DynamicScope): DynamicScope {
    let anchors = this.#anchors.get(resource);
    if (!anchors) {
      anchors = schemasOfResource(resource).flatMap((node): [string, SchemaNode][] => {
        const name = node.scalar('$recursiveAnchor') === true && node === resource ? '' : node.text('$dynamicAnchor');
        return name === undefined ? [] : [[name, node]];
      });
      this.#anchors.set(resource, anchors);
    }
    return anchors.length === 0 ? scope : new Map([...anchors, ...scope]);
  }

  #dynamicTarget(node: SchemaNode, scope: DynamicScope): SchemaNode | undefined {
    const reference = node.text('$dynamicRef') ?? node.text('$recursiveRef');
    if (reference === undefined) return undefined;
    const target = node.resolve(reference);
    const [, name = ''] = reference.split('#');
    const isDynamic = name === '' ? target.scalar('$recursiveAnchor') === true : target.text('$dynamicAnchor') === name;
    return (isDynamic && scope.get(name)) || target;
  }

  #schema(node: SchemaNode, outer: DynamicScope): Bundled {
    checkIsSchema(node);
    if (node.data.kind === 'scalar') return node.data.value === true;
    if (node.has('$ref')) checkKeyword(node.child('$ref')!);
    const scope = node.resource === node ? this.#entering(node, outer) : outer;
    const keywords = node.isBareReference ? {} : this.#keywords(node, scope);
    if (node.target) Object.assign(keywords, this.#referTo(node.target, scope));
    const dynamicTarget = this.#dynamicTarget(node, scope);
    if (dynamicTarget) keywords.allOf = [...((keywords.allOf as Bundled[]) ?? []), this.#referTo(dynamicTarget, scope)];
    this.origins.set(keywords, node);
    return node.isMarkedNullable ? { if: { type: 'null' }, else: keywords } : keywords;
  }

  #keywords(node: SchemaNode, scope: DynamicScope): Keywords {
    const known = node.children.filter(
      ({ key }) => FIRST_DRAFT.has(key) && !isBefore(node.draft, FIRST_DRAFT.get(key)!),
    );
    const entries = known.map((keyword) => {
      const choices = node.has('enum') ? undefined : constantsOf(keyword);
      return choices ? ['enum', choices] : [keyword.key, this.#valueOf(keyword, scope)];
    });
    return modernize(Object.fromEntries(entries));
  }

  #valueOf(keyword: SchemaNode, scope: DynamicScope): unknown {
    checkKeyword(keyword);
    const { key, data } = keyword;
    this.needsEvaluated ||= key.startsWith('unevaluated');
    if (key === 'anyOf' || key === 'oneOf') {
      return keyword.children.flatMap((branch) => {
        const mark = { not: {} };
        this.marks.set(mark, branch);
        return [mark, this.#schema(branch, scope)];
      });
    }
    if (key === 'contains') {
      const wrapper = { not: { not: this.#schema(keyword, scope) } };
      this.muted.add(wrapper);
      return wrapper;
    }
    if (SCHEMA_KEYWORDS.has(key)) {
      return data.kind === 'list'
        ? keyword.children.map((item) => this.#schema(item, scope))
        : this.#schema(keyword, scope);
    }
    if (!SCHEMA_MAP_KEYWORDS.has(key)) return keyword.value;
    const isNameList = (entry: SchemaNode): boolean => key === 'dependencies' && entry.data.kind === 'list';
    return Object.fromEntries(
      keyword.children.map((entry) => [entry.key, isNameList(entry) ? entry.value : this.#schema(entry, scope)]),
    );
  }
}
