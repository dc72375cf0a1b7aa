import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { sourceOfValue } from '../data/read-document.js';
import type { Draft } from './dialect.js';
import { fetchSchema } from './fetch-schema.js';
import { reachableFrom } from './schema-node.js';
import type { SchemaNode } from './schema-node.js';
import { isRemote, pathOf, SchemaSet } from './schema-set.js';

/**
 * A path or URL, or the schema itself. `#Name` or `#/a/pointer` after a path or URL picks one schema of the document,
 * as in `api.yaml#Pet`.
 */
export type SchemaSource = string | URL | boolean | object;

export interface LoadOptions {
  /** Lets the schema, and those that it refers to, be fetched over HTTP. */
  readonly allowRemote?: boolean;
  /** How long each fetch may take. 10,000 by default. */
  readonly remoteTimeoutMs?: number;
  /** The draft of a schema that has no `$schema`. 2020-12 by default. */
  readonly draft?: Draft;
}

const MAX_REMOTE_DOCUMENTS = 100;

class SchemaLoader {
  readonly #set = new SchemaSet();
  #fetched = 0;

  constructor(private readonly options: LoadOptions) {}

  async load(source: SchemaSource): Promise<SchemaNode> {
    const isAddress = typeof source === 'string' || source instanceof URL;
    const schema = isAddress ? await this.#open(String(source)) : this.#adopt(source);
    if (this.options.allowRemote) await this.#fetchReferences(schema);
    return schema;
  }

  #adopt(schema: object | boolean): SchemaNode {
    return this.#set.add(pathToFileURL('schema'), sourceOfValue(schema, 'schema'), this.options.draft);
  }

  async #open(source: string): Promise<SchemaNode> {
    const hash = existsSync(source) ? -1 : source.lastIndexOf('#');
    const [address, fragment] = hash < 0 ? [source, ''] : [source.slice(0, hash), source.slice(hash + 1)];
    const url = URL.canParse(address) ? new URL(address) : undefined;
    const root =
      url && isRemote(url)
        ? await this.#fetch(url, this.options.draft)
        : this.#set.addFile((url && pathOf(url)) ?? address, this.options.draft);
    if (fragment === '' || fragment.startsWith('/')) return root.resolve(`#${fragment}`);
    const named = root.definitions.find(({ key }) => key === fragment);
    if (named) return named;
    const names = root.definitions.map(({ key }) => key);
    throw root.error(`no schema here is named ${fragment}`, hintForName(fragment, names));
  }

  async #fetch(url: URL, draft: Draft | undefined): Promise<SchemaNode> {
    const file = url.href;
    if (!this.options.allowRemote) {
      throw new ShohinError('remote-schema', 'a URL is fetched only with --allow-remote', { file });
    }
    if (++this.#fetched > MAX_REMOTE_DOCUMENTS) {
      throw new ShohinError('limit', `the schema needs more than the limit of ${MAX_REMOTE_DOCUMENTS} URLs`, { file });
    }
    const fetched = await fetchSchema(url, this.options.remoteTimeoutMs ?? 10_000);
    const root = this.#set.add(fetched.url, fetched.source, draft);
    this.#set.alias(url, root);
    return root;
  }

  async #fetchReferences(schema: SchemaNode): Promise<void> {
    const referencesOf = (node: SchemaNode): string[] => ['$ref', '$dynamicRef'].flatMap((key) => node.text(key) ?? []);
    const next = (node: SchemaNode): SchemaNode[] => [
      ...referencesOf(node).map((reference) => node.resolve(reference)),
      ...node.subschemas,
    ];
    for (const node of reachableFrom(schema, next)) {
      for (const reference of referencesOf(node)) {
        const url = this.#set.remoteNeededFor(reference, node);
        if (url) await this.#fetch(url, node.draft);
      }
    }
  }
}

/** Opens a schema. With `allowRemote`, all that it needs is fetched now, so that following a reference never waits. */
export function loadSchema(source: SchemaSource, options: LoadOptions = {}): Promise<SchemaNode> {
  return new SchemaLoader(options).load(source);
}
