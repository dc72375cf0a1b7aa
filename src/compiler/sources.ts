import { realpathSync } from 'node:fs';
import type { GraphDocument, NodeDocument, WorkflowDocument } from '../document/document.js';
import { parseDocument, readDocument } from '../document/read-document.js';
import { fullNameOf, typeNameOf, type TypeName } from '../document/type-name.js';
import type { XmlElement } from '../document/xml.js';
import { changeExtension, extensionOf } from '../support/path-text.js';
import { absolutePath, respelled, shownPath, WINDOWS_DRIVE } from '../support/paths.js';
import { resolveSystemType, Types } from '../dotnet/index.js';
import { Catalog, type OperatorPackage } from './catalog.js';
import type { Provider, Wanted } from './provider.js';
import type { Role } from './roles.js';

export interface SourceOptions {
  /** What the paths of includes start from: the top workflow's folder, at any depth, as in Bonsai. */
  readonly folder: string;
  /** In order of precedence. */
  readonly providers: readonly Provider[];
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
  /** What providers threw or warned of, by namespace. */
  readonly packageFaults = new Map<string, unknown>();
  readonly packageWarnings: Error[] = [];
  /** Whether a property can point an include at another file. */
  hasSettableInclude = false;
  private readonly includes = new Map<string, Included>();
  private readonly documents: Map<string, WorkflowDocument>;
  private readonly used = new Map<string, TypeName>();
  private readonly asked = new Map<Provider, Set<string>>();
  private readonly fetched = new Set<string>();
  private readonly reasons = new Map<string, string>();

  constructor(readonly options: SourceOptions) {
    this.documents = options.documents ?? new Map();
  }

  /** Reads all that `document` includes, and loads the packages that any of it uses. */
  async gather(document: WorkflowDocument): Promise<void> {
    for (const provider of this.options.providers) this.add(await provider.initial?.());
    await this.gatherFrom([document]);
    if (this.hasSettableInclude) for (const provider of this.options.providers) this.add(await provider.all?.());
  }

  /** Gathers the includes that a build has come upon since. False if there were none. */
  async gatherLateIncludes(): Promise<boolean> {
    const late = [...this.includes.keys()].filter((written) => !this.fetched.has(written));
    const documents: WorkflowDocument[] = [];
    for (const written of late) {
      const included = await this.fetch(written);
      if ('document' in included) documents.push(included.document);
    }
    await this.gatherFrom(documents);
    return late.length > 0;
  }

  /** Why a provider that knows of the name could not give it. */
  reasonForLacking(name: Pick<TypeName, 'namespace' | 'name'>): string | undefined {
    return this.reasons.get(`${name.namespace} ${name.name}`) ?? this.reasons.get(`${name.namespace} `);
  }

  /** Every file that the gathered workflows include. */
  get includedDocuments(): WorkflowDocument[] {
    return [...this.includes.values()].flatMap((included) => ('document' in included ? [included.document] : []));
  }

  /** The assemblies that the gathered workflows name, for operators, types or includes. */
  get assemblies(): string[] {
    const embedded = [...this.includes.keys()].flatMap((written) => embeddedPath(written) ?? []);
    return [...this.used.values(), ...embedded].map(({ assembly }) => assembly);
  }

  included(written: string): Included {
    if (!this.includes.has(written)) {
      const assembly = embeddedPath(written)?.assembly;
      this.includes.set(written, assembly === undefined ? this.readFile(written) : { missingFrom: assembly });
    }
    return this.includes.get(written)!;
  }

  private async gatherFrom(first: readonly WorkflowDocument[]): Promise<void> {
    const { providers } = this.options;
    const documents = new Set(first);
    for (const each of documents) {
      const nodes = [...enabledNodes(each.graph)];
      for (const node of nodes) this.noteNames(node);
      await this.load(providers.filter(({ isEager }) => isEager));
      for (const node of nodes) {
        const role = this.roleOf(node);
        const path = role?.kind === 'include' ? node.element.attributes.get(role.pathProperty) : undefined;
        const included = path ? await this.fetch(path) : undefined;
        if (included !== undefined && 'document' in included) documents.add(included.document);
      }
      const graphs = [each.graph, ...nodes.flatMap(({ graph }) => graph ?? [])];
      this.hasSettableInclude ||= graphs.some((graph) => this.externalizesIncludePath(graph));
    }
    await this.load(providers);
  }

  private roleOf({ type }: NodeDocument): Role | undefined {
    return type && this.catalog.findOperator(type)?.role;
  }

  private externalizesIncludePath({ nodes, edges }: GraphDocument): boolean {
    return edges.some(({ from, to }) => {
      const target = this.roleOf(nodes[to]);
      const source = target?.kind === 'include' ? this.roleOf(nodes[from]) : undefined;
      if (target?.kind !== 'include' || source?.kind !== 'attachment') return false;
      const names = source.externalizes?.(nodes[from].element).map(({ name }) => name.toLowerCase());
      return names?.includes(target.pathProperty.toLowerCase()) ?? false;
    });
  }

  private async fetch(written: string): Promise<Included> {
    const embedded = embeddedPath(written);
    if (embedded !== undefined && !this.fetched.has(written)) {
      try {
        for (const provider of this.options.providers) {
          const found = await provider.include?.(embedded.assembly, embedded.resource);
          if (found === undefined) continue;
          const document = this.cached(realPathOf(found.file), () => parseDocument(found.text, shownPath(found.file)));
          this.includes.set(written, { document, respelled: false });
          break;
        }
      } catch (fault) {
        this.includes.set(written, { fault });
      }
    }
    this.fetched.add(written);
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

  private async load(providers: readonly Provider[]): Promise<void> {
    for (const provider of providers) {
      if (provider.packages === undefined) continue;
      const asked = this.asked.get(provider) ?? new Set();
      this.asked.set(provider, asked);
      const wanted = new Map<string, TypeName[]>();
      for (const [fullName, name] of this.used) {
        if (asked.has(fullName) || (!provider.isEager && this.isKnown(name))) continue;
        asked.add(fullName);
        wanted.set(name.namespace, [...(wanted.get(name.namespace) ?? []), name]);
      }
      for (const [namespace, names] of wanted) {
        try {
          this.add(
            await this.ask(provider, { namespace, assembly: names[0].assembly, names: names.map(({ name }) => name) }),
          );
        } catch (fault) {
          this.packageFaults.set(namespace, fault);
        }
      }
    }
  }

  /** `waiting` are the providers whose own questions led to this one. */
  private async ask(
    provider: Provider,
    wanted: Wanted,
    waiting: readonly Provider[] = [],
  ): Promise<readonly OperatorPackage[]> {
    const askOthers = async (more: Wanted): Promise<OperatorPackage[]> => {
      const busy = [...waiting, provider];
      const found: OperatorPackage[] = [];
      for (const other of this.options.providers)
        if (!busy.includes(other)) found.push(...(await this.ask(other, more, busy)));
      return found;
    };
    const warn = (warning: Error): void => void this.packageWarnings.push(warning);
    const explain = (reason: string, name = ''): void => void this.reasons.set(`${wanted.namespace} ${name}`, reason);
    return (await provider.packages?.({ ...wanted, warn, explain, askOthers })) ?? [];
  }

  private add(packages: readonly OperatorPackage[] = []): void {
    for (const operatorPackage of packages) this.catalog.add(operatorPackage);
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
