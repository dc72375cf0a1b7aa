import { realpathSync } from 'node:fs';
import type { GraphDocument, NodeDocument, WorkflowDocument } from '../document/document.js';
import { parseDocument, readDocument } from '../document/read-document.js';
import { fullNameOf, typeNameOf, type TypeName } from '../document/type-name.js';
import type { XmlElement } from '../document/xml.js';
import { changeExtension, extensionOf } from '../support/path-text.js';
import { absolutePath, respelled, shownPath, WINDOWS_DRIVE } from '../support/paths.js';
import { resolveSystemType, Types } from '../dotnet/index.js';
import { Catalog, type PackageSource } from './catalog.js';

/** Finds a workflow that is embedded in a package: `BonVision:Primitives.DrawQuad.bonsai`. Throws for a fault. */
export type PackageIncludes = (
  assembly: string,
  resource: string,
) => Promise<{ file: string; text: string } | undefined>;

export interface SourceOptions {
  /** What the paths of includes start from: the top workflow's folder, at any depth, as in Bonsai. */
  readonly folder: string;
  /** The first is asked about every namespace; the others, in order, about the names that are still not found. */
  readonly packages: readonly PackageSource[];
  readonly packageIncludes?: PackageIncludes;
  /** Files already read, by real path, for callers that compile many workflows. */
  readonly documents?: Map<string, WorkflowDocument>;
}

export type Included =
  | { readonly document: WorkflowDocument; readonly respelled: boolean }
  | { readonly missingFrom: string }
  | { readonly fault: unknown };

/** All that compiling needs from outside. It is gathered first, so that compiling itself never waits. */
export class Sources {
  readonly catalog = new Catalog();
  /** What package sources threw or warned of, by namespace. */
  readonly packageFaults = new Map<string, unknown>();
  readonly packageWarnings: Error[] = [];
  private readonly includes = new Map<string, Included>();
  private readonly documents: Map<string, WorkflowDocument>;
  private readonly used = new Map<string, TypeName>();
  private readonly asked = new Set<string>();

  constructor(readonly options: SourceOptions) {
    this.documents = options.documents ?? new Map();
  }

  /** Reads all that `document` includes, and loads the packages that any of it uses. */
  async gather(document: WorkflowDocument): Promise<void> {
    const documents = new Set([document]);
    for (const each of documents) {
      const nodes = [...enabledNodes(each.graph)];
      for (const node of nodes) this.noteNames(node);
      // Which nodes are includes is for the first source to say. The others wait until every name is known.
      await this.load(this.options.packages.slice(0, 1));
      for (const { type, element } of nodes) {
        const role = type && this.catalog.findOperator(type)?.role;
        const path = role?.kind === 'include' ? element.attributes.get(role.pathProperty) : undefined;
        const included = path ? await this.fetch(path) : undefined;
        if (included !== undefined && 'document' in included) documents.add(included.document);
      }
    }
    await this.load(this.options.packages);
  }

  /** Every file that the gathered workflows include. */
  get includedDocuments(): WorkflowDocument[] {
    return [...this.includes.values()].flatMap((included) => ('document' in included ? [included.document] : []));
  }

  included(written: string): Included {
    if (!this.includes.has(written)) {
      const assembly = embeddedPath(written)?.assembly;
      this.includes.set(written, assembly === undefined ? this.readFile(written) : { missingFrom: assembly });
    }
    return this.includes.get(written)!;
  }

  private async fetch(written: string): Promise<Included> {
    const embedded = embeddedPath(written);
    if (embedded !== undefined && !this.includes.has(written)) {
      try {
        const found = await this.options.packageIncludes?.(embedded.assembly, embedded.resource);
        if (found !== undefined) {
          const document = this.cached(realPathOf(found.file), () => parseDocument(found.text, shownPath(found.file)));
          this.includes.set(written, { document, respelled: false });
        }
      } catch (fault) {
        this.includes.set(written, { fault });
      }
    }
    return this.included(written);
  }

  private readFile(written: string): Included {
    const asWritten = absolutePath(this.options.folder, withExtension(written));
    const path = respelled(asWritten);
    try {
      const document = this.cached(realPathOf(path), () => readDocument(path, shownPath(path)));
      return { document, respelled: path !== asWritten };
    } catch (fault) {
      return { fault };
    }
  }

  private cached(key: string, read: () => WorkflowDocument): WorkflowDocument {
    if (!this.documents.has(key)) this.documents.set(key, read());
    return this.documents.get(key)!;
  }

  private noteNames({ type, element, graph }: NodeDocument): void {
    const note = (name: TypeName | undefined): void => {
      if (name === undefined) return;
      this.used.set(fullNameOf(name), name);
      name.args.forEach(note);
    };
    note(type);
    for (const child of element.children)
      if (graph === undefined || child.name !== 'Workflow') note(readableType(child));
  }

  private async load(sources: readonly PackageSource[]): Promise<void> {
    for (const [position, source] of sources.entries()) {
      const wanted = new Map<string, TypeName[]>();
      for (const [fullName, name] of this.used) {
        const question = `${position} ${fullName}`;
        if (this.asked.has(question) || (position > 0 && this.isKnown(name))) continue;
        this.asked.add(question);
        wanted.set(name.namespace, [...(wanted.get(name.namespace) ?? []), name]);
      }
      for (const [namespace, names] of wanted) {
        const warn = (warning: Error): void => void this.packageWarnings.push(warning);
        try {
          const request = { namespace, assembly: names[0].assembly, names: names.map(({ name }) => name), warn };
          for (const found of await source(request)) this.catalog.add(found);
        } catch (fault) {
          this.packageFaults.set(namespace, fault);
        }
      }
    }
  }

  private isKnown(name: TypeName): boolean {
    const args = name.args.map(() => Types.Int32);
    const found = this.catalog.findOperator(name) ?? this.catalog.findType(name);
    return (found ?? resolveSystemType(name.namespace, name.name, args)) !== undefined;
  }
}

export function* enabledNodes(graph: GraphDocument): Generator<NodeDocument> {
  for (const node of graph.nodes) {
    if (node.disabled) continue;
    yield node;
    if (node.graph !== undefined) yield* enabledNodes(node.graph);
  }
}

function readableType(element: XmlElement): TypeName | undefined {
  try {
    return typeNameOf(element);
  } catch {
    // The document has already listed it among its faults.
    return undefined;
  }
}

function withExtension(path: string): string {
  return extensionOf(path) === '' ? `${changeExtension(path, null)}.bonsai` : path;
}

export function embeddedPath(path: string): { assembly: string; resource: string } | undefined {
  const colon = path.indexOf(':');
  if (colon < 0 || WINDOWS_DRIVE.test(path) || /^[\\/]/.test(path)) return undefined;
  return { assembly: path.slice(0, colon), resource: withExtension(path.slice(colon + 1)) };
}

export function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
