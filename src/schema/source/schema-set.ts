import { existsSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { hintForName } from '../../support/nearest.js';
import { readTextFile } from '../../support/text-file.js';
import { MAX_DOCUMENT_BYTES, quoteNode, SourceText } from '../data/document.js';
import { keysOfPointer } from '../data/pointer.js';
import { parseDocument } from '../data/read-document.js';
import type { Draft } from './dialect.js';
import { metaSchemaFile } from './meta-schemas.js';
import { reachableFrom, SchemaNode } from './schema-node.js';

export function isRemote(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

function addressOf(url: URL): string {
  return url.href.replace(/#.*$/, '');
}

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

export function pathOf(url: URL): string | undefined {
  try {
    return fileURLToPath(url);
  } catch {
    return undefined;
  }
}

/** The schemas of one resource: those inside it that have no address of their own. */
export function schemasOfResource(resource: SchemaNode): SchemaNode[] {
  return [...reachableFrom(resource, (node) => node.subschemas.filter((inner) => inner.resource === resource))];
}

function findFragment(resource: SchemaNode, fragment: string): SchemaNode | undefined {
  if (fragment === '' || fragment.startsWith('/')) {
    return keysOfPointer(fragment).reduce<SchemaNode | undefined>((node, key) => node?.child(key), resource);
  }
  return schemasOfResource(resource).find(
    (node) =>
      node.text('$anchor') === fragment ||
      node.text('$dynamicAnchor') === fragment ||
      node.id?.endsWith(`#${fragment}`),
  );
}

/** A schema and the documents that it refers to. Files are read when a reference first leads to them. */
export class SchemaSet {
  readonly #resources = new Map<string, SchemaNode>();
  /** Documents whose inner `$id`s are not in `#resources` yet: most schemas never need them. */
  readonly #unindexed: SchemaNode[] = [];

  add(url: URL, source: SourceText, draft: Draft = '2020-12'): SchemaNode {
    const { root: data } = parseDocument(source, { loose: true });
    if (data.kind === 'list' || (data.kind === 'scalar' && typeof data.value !== 'boolean')) {
      throw source.error('bad-schema', `a schema is an object, and this is ${quoteNode(data)}`, data.at);
    }
    const root = new SchemaNode({ url, source, draft, resolve: (...args) => this.#resolve(...args) }, data);
    this.#resources.set(addressOf(url), root);
    this.#unindexed.push(root);
    return root;
  }

  addFile(path: string, draft?: Draft): SchemaNode {
    const url = pathToFileURL(path);
    const known = this.#resources.get(addressOf(url));
    return known ?? this.add(url, new SourceText(readTextFile(path, MAX_DOCUMENT_BYTES), path), draft);
  }

  /** Makes a document known by the address that redirected to it. */
  alias(url: URL, root: SchemaNode): void {
    this.#resources.set(addressOf(url), root);
  }

  /** The document that must be fetched before `reference` can be followed, if any. */
  remoteNeededFor(reference: string, from: SchemaNode): URL | undefined {
    const [address] = reference.split('#');
    if (this.#resourceAt(address, from) || !URL.canParse(address, from.baseUrl.href)) return undefined;
    const url = new URL(address, from.baseUrl);
    return isRemote(url) ? url : undefined;
  }

  #known(url: URL): SchemaNode | undefined {
    for (const root of this.#unindexed.splice(0)) {
      for (const node of reachableFrom(root, ({ subschemas }) => subschemas)) {
        const address = node.resource === node ? addressOf(node.baseUrl) : undefined;
        if (address !== undefined && !this.#resources.has(address)) this.#resources.set(address, node);
      }
    }
    return this.#resources.get(addressOf(url));
  }

  #resourceAt(address: string, from: SchemaNode): SchemaNode | undefined {
    if (address === '') return from.resource;
    // An `$id` on the web seldom means that the files beside the schema are published there, so both are tried.
    const urls = [from.baseUrl, from.document.url]
      .filter((base) => URL.canParse(address, base.href))
      .map((base) => new URL(address, base));
    for (const url of urls) {
      const resource = this.#known(url) ?? this.#readLocal(url, from);
      if (resource) return resource;
    }
    return undefined;
  }

  #readLocal(url: URL, from: SchemaNode): SchemaNode | undefined {
    const meta = metaSchemaFile(url);
    if (meta) return this.add(url, new SourceText(readTextFile(meta, MAX_DOCUMENT_BYTES), addressOf(url)));
    if (url.protocol !== 'file:') return undefined;
    if (isRemote(from.document.url)) throw from.error('a fetched schema may not refer to a file on this machine');
    const path = pathOf(url);
    if (path === undefined || !existsSync(path)) return undefined;
    return this.addFile(isAbsolute(from.document.source.file ?? '') ? path : relative('.', path), from.draft);
  }

  #resolve(reference: string, from: SchemaNode): SchemaNode {
    const [address] = reference.split('#');
    const fragment = decoded(reference.slice(address.length + 1));
    const resource = this.#resourceAt(address, from);
    if (!resource) {
      const remote = this.remoteNeededFor(reference, from);
      if (!remote) throw from.error(`cannot follow the reference ${reference}: there is no such file`);
      const hint = 'save a copy beside the schema and refer to that, or give shohin schema --allow-remote';
      throw from.error(`the reference ${reference} needs ${remote.href}, which is not fetched`, hint, 'remote-schema');
    }
    const target = findFragment(resource, fragment) ?? findFragment(resource.root, fragment);
    if (target) return target;
    const names = resource.definitions.map((definition) => address + definition.pointer);
    throw from.error(`the reference ${reference} leads to nothing`, hintForName(reference, names));
  }
}
