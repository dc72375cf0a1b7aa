import { sep } from 'node:path';
import type { PackageRequest } from '../../src/compiler/index.js';
import type { Project } from '../../src/project/project.js';
import { namespaceOf, stemOf } from '../../src/schema/model/names.js';
import { SERIALIZER_NAMES } from '../../src/schema/model/type-names.js';
import { ShohinError } from '../../src/support/errors.js';
import { shownPath } from '../../src/support/paths.js';
import { unlessFaulty } from './library.js';
import type { SchemaLibrary } from './library.js';
import { surveyOf, type Found } from './survey.js';

export interface SchemaSetting {
  readonly file: string;
  readonly namespace?: string;
}

export type Wanted = Pick<PackageRequest, 'namespace' | 'assembly' | 'names'>;

/** Sgen never writes into these, nor into no namespace at all. */
const NOT_FROM_SCHEMAS = /^((Bonsai|System|OpenTK|OpenCV)(\.|$)|$)/;

/** Finds the schema that a namespace comes from. */
export class SchemaFinder {
  /** The names that say which schema it is: all but the serializers', which every schema has. */
  readonly #telling: readonly string[];

  constructor(
    private readonly wanted: Wanted,
    private readonly project: Project,
    private readonly settings: readonly SchemaSetting[],
    private readonly library: SchemaLibrary,
  ) {
    this.#telling = wanted.names.filter((name) => !SERIALIZER_NAMES.includes(name));
  }

  /** With `byOverlap`, a schema that only has the names that are used will do. */
  find({ byOverlap }: { byOverlap: boolean }): string | undefined {
    const { namespace } = this.wanted;
    const assigned = this.settings.filter((setting) => setting.namespace === namespace);
    if (assigned.length > 0) return this.#only(assigned.map(({ file }) => file));
    if (NOT_FROM_SCHEMAS.test(namespace)) return undefined;

    const given = this.settings
      .filter((setting) => setting.namespace === undefined)
      .map(({ file }) => ({ path: file, distance: 0 }));
    // A file that the user named must be usable, whichever namespace it turns out to be for.
    for (const { path } of given) this.library.model(path);
    const fromGiven = this.#byName(given) ?? (byOverlap ? this.#byOverlap(given) : undefined);
    if (fromGiven !== undefined) return fromGiven;

    const { documents } = surveyOf(this.project);
    const named = this.library.schemasAmong(
      documents.filter(({ path }) => this.#hasName(path) || this.#hasSource(path)),
    );
    // The usual case, which needs no other file to be read.
    const nearest = this.#byName(named.filter(({ distance }) => distance === documents[0].distance));
    if (nearest !== undefined) return nearest;
    const others = this.library.schemasAmong(documents.filter(({ path }) => this.#mayComeFrom(path)));
    const schemas = [...new Set([...named, ...others])];
    return this.#byName(schemas) ?? (byOverlap ? (this.#namesake(named) ?? this.#byOverlap(schemas)) : undefined);
  }

  /** A hardware package has a Rect or a Vector3 too, so its namespace is matched only with more to go on. */
  #mayComeFrom(path: string): boolean {
    const { assembly, names } = this.wanted;
    return assembly === 'Extensions' || names.length > this.#telling.length || path.split(sep).includes(assembly);
  }

  #hasName(path: string): boolean {
    return namespaceOf(stemOf(path)) === this.wanted.namespace;
  }

  #hasTitle(path: string): boolean {
    const title = unlessFaulty(() => this.library.schema(path))?.text('title');
    return title !== undefined && namespaceOf(title) === this.wanted.namespace;
  }

  /** Whether the C# file named after the schema declares the namespace. */
  #hasSource(path: string): boolean {
    const sources = surveyOf(this.project).sourcesByName.get(namespaceOf(stemOf(path))) ?? [];
    return sources.some((source) => this.library.namespaceIn(source) === this.wanted.namespace);
  }

  /** How many of the telling names the schema gives, or undefined if it gives nothing at all. */
  #overlap(path: string): number | undefined {
    const types = unlessFaulty(() => this.library.model(path))?.types.filter(
      (type) => type.foreignNamespace === undefined,
    );
    if (!types?.length) return undefined;
    const names = new Set(
      types.flatMap((type) => [type.name, ...(type.kind === 'class' && type.tagKey ? [`Match${type.name}`] : [])]),
    );
    return this.#telling.filter((name) => names.has(name)).length;
  }

  #byName(files: readonly Found[]): string | undefined {
    const rules = [this.#hasName, this.#hasTitle, this.#hasSource];
    for (const ring of ringsOf(files)) {
      for (const rule of rules) {
        const matches = ring.filter(
          (path) => rule.call(this, path) && (this.#overlap(path) ?? -1) >= Math.min(1, this.#telling.length),
        );
        if (matches.length > 0) return this.#only(matches);
      }
    }
    return undefined;
  }

  /** A file with the right name that cannot be read. Its fault is what the user needs to hear, not another schema. */
  #namesake(files: readonly Found[]): string | undefined {
    return files.find(({ path }) => unlessFaulty(() => this.library.model(path)) === undefined)?.path;
  }

  /** Labs add their own C# to a generated namespace, so half of the names are enough. */
  #byOverlap(files: readonly Found[]): string | undefined {
    const scored = files.map((file) => ({ ...file, overlap: this.#overlap(file.path) ?? -1 }));
    const best = Math.max(this.#telling.length / 2, ...scored.map(({ overlap }) => overlap));
    const [nearest] = ringsOf(scored.filter(({ overlap }) => overlap === best));
    return nearest && this.#only(nearest);
  }

  #only(paths: readonly string[]): string {
    if (new Set(paths).size === 1) return paths[0];
    const { namespace } = this.wanted;
    const shown = paths.map((path) => shownPath(path));
    throw new ShohinError('ambiguous-schema', `the namespace ${namespace} could come from ${shown.join(' or ')}`, {
      hint: `say which, as in --schema ${shown[0]}=${namespace}`,
    });
  }
}

/** The paths at each distance, nearest first. */
function ringsOf(files: readonly Found[]): string[][] {
  const distances = [...new Set(files.map(({ distance }) => distance))].sort((a, b) => a - b);
  return distances.map((distance) => files.filter((file) => file.distance === distance).map(({ path }) => path));
}
