import type { ShohinError, ErrorCode } from '../../support/errors.js';
import { childOf, plainValueOf } from '../data/document.js';
import type { DataNode, Place, ScalarNode, SourceText } from '../data/document.js';
import { pointerTo } from '../data/pointer.js';
import { draftNamedBy, isBefore, SCHEMA_KEYWORDS, SCHEMA_MAP_KEYWORDS } from './dialect.js';
import type { Draft } from './dialect.js';

export interface SchemaDocument {
  readonly url: URL;
  readonly source: SourceText;
  /** The draft to assume where the document names none. */
  readonly draft: Draft;
  /** The node that a reference in this document names. */
  resolve(reference: string, from: SchemaNode): SchemaNode;
}

const NONE: readonly SchemaNode[] = Object.freeze([]);

/** A place in a schema document: a schema, or the value of a keyword. Each place has one node. */
export class SchemaNode {
  #children?: Map<string, SchemaNode>;
  #inOrder?: readonly SchemaNode[];
  #answers?: Map<unknown, unknown>;
  #draft?: Draft;
  #resource?: SchemaNode;
  #resolved?: Map<string, SchemaNode>;
  #target?: SchemaNode;

  constructor(
    readonly document: SchemaDocument,
    readonly data: DataNode,
    readonly parent?: SchemaNode,
    readonly key: string = '',
  ) {}

  has(key: string): boolean {
    return childOf(this.data, key) !== undefined;
  }

  child(key: string): SchemaNode | undefined {
    const data = childOf(this.data, key);
    if (!data) return undefined;
    if (this.data.kind === 'list') return this.children[Number(key)];
    let child = (this.#children ??= new Map()).get(key);
    if (!child) this.#children.set(key, (child = new SchemaNode(this.document, data, this, key)));
    return child;
  }

  /** The items of this list or the values of this map. */
  get children(): readonly SchemaNode[] {
    const { data } = this;
    if (data.kind === 'scalar') return NONE;
    return (this.#inOrder ??=
      data.kind === 'map'
        ? [...data.entries.keys()].map((key) => this.child(key)!)
        : data.items.map((item, index) => new SchemaNode(this.document, item, this, String(index))));
  }

  childrenOf(key: string): readonly SchemaNode[] {
    return this.child(key)?.children ?? NONE;
  }

  /** What `question` gives for this node, worked out once. */
  remember<Answer>(question: (node: SchemaNode) => Answer): Answer {
    const answers = (this.#answers ??= new Map());
    if (!answers.has(question)) answers.set(question, question(this));
    return answers.get(question) as Answer;
  }

  scalar(key: string): ScalarNode['value'] | undefined {
    const data = childOf(this.data, key);
    return data?.kind === 'scalar' ? data.value : undefined;
  }

  text(key: string): string | undefined {
    const value = this.scalar(key);
    return typeof value === 'string' ? value : undefined;
  }

  get value(): unknown {
    return plainValueOf(this.data);
  }

  get root(): SchemaNode {
    return this.parent?.root ?? this;
  }

  get pointer(): string {
    return this.parent ? this.parent.pointer + pointerTo([this.key]).slice(1) : '#';
  }

  get place(): Place {
    return this.document.source.placeOf(this.data.at);
  }

  /** Whether this is a whole Swagger 2 or OpenAPI 3 document, which holds schemas but is none. */
  get isApiDocument(): boolean {
    return !this.parent && (this.scalar('swagger') ?? this.scalar('openapi')) !== undefined;
  }

  get draft(): Draft {
    return (this.#draft ??= draftNamedBy(this.text('$schema')) ?? this.parent?.draft ?? this.#documentDraft());
  }

  #documentDraft(): Draft {
    if (!this.isApiDocument) return this.document.draft;
    return /^3\.[1-9]/.test(String(this.scalar('openapi'))) ? '2020-12' : '4';
  }

  /** Before 2019-09, nothing counts beside a `$ref`. */
  get isBareReference(): boolean {
    return this.text('$ref') !== undefined && isBefore(this.draft, '2019-09');
  }

  get isMarkedNullable(): boolean {
    return this.scalar('x-nullable') === true || (this.scalar('nullable') === true && this.root.isApiDocument);
  }

  get id(): string | undefined {
    const id = this.text('$id') ?? this.text('id');
    if (id === undefined || (this.parent && this.isBareReference)) return undefined;
    return this.draft === '4' ? id : this.text('$id');
  }

  /** The nearest schema with an address of its own, which is what `#` means here. */
  get resource(): SchemaNode {
    return (this.#resource ??= !this.parent || /^[^#]/.test(this.id ?? '') ? this : this.parent.resource);
  }

  /** What relative references here are resolved against. */
  get baseUrl(): URL {
    const { parent, id = '' } = this.resource;
    const outer = parent?.baseUrl ?? this.document.url;
    return URL.canParse(id, outer.href) ? new URL(id, outer) : outer;
  }

  /** What `$ref` names. */
  get target(): SchemaNode | undefined {
    const reference = this.text('$ref');
    return reference === undefined ? undefined : (this.#target ??= this.resolve(reference));
  }

  resolve(reference: string): SchemaNode {
    const resolved = (this.resource.#resolved ??= new Map());
    if (!resolved.has(reference)) resolved.set(reference, this.document.resolve(reference, this));
    return resolved.get(reference)!;
  }

  get definitions(): SchemaNode[] {
    const components = this.isApiDocument ? (this.child('components')?.childrenOf('schemas') ?? []) : [];
    return [...this.childrenOf('definitions'), ...this.childrenOf('$defs'), ...components];
  }

  /** The schemas written directly inside this one. */
  get subschemas(): SchemaNode[] {
    if (this.isApiDocument) return this.definitions;
    if (this.data.kind !== 'map') return [];
    const found: SchemaNode[] = [];
    this.data.entries.forEach(({ node }, key) => {
      const isSingle = SCHEMA_KEYWORDS.has(key);
      if (isSingle && node.kind !== 'list') found.push(this.child(key)!);
      else if (isSingle || SCHEMA_MAP_KEYWORDS.has(key)) this.childrenOf(key).forEach((inner) => found.push(inner));
    });
    return found;
  }

  error(message: string, hint?: string, code: ErrorCode = 'bad-schema'): ShohinError {
    return this.document.source.error(code, `${this.pointer}: ${message}`, this.data.at, hint);
  }
}

/** `start` and all that `next` leads to from it, depth first and once each. */
export function* reachableFrom(start: SchemaNode, next: (node: SchemaNode) => SchemaNode[]): Generator<SchemaNode> {
  const seen = new Set<SchemaNode>();
  const pending = [start];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (seen.has(node)) continue;
    seen.add(node);
    yield node;
    const following = next(node);
    for (let index = following.length - 1; index >= 0; index--) pending.push(following[index]);
  }
}
