import type { OperatorPackage, PackageRequest } from '../../src/compiler/index.js';
import type { Project } from '../../src/project/project.js';
import { SERIALIZER_NAMES } from '../../src/schema/model/type-names.js';
import { ShohinError } from '../../src/support/errors.js';
import { SchemaFinder } from './find-schema.js';
import type { SchemaSetting } from './find-schema.js';
import { SchemaLibrary } from './library.js';

export interface SchemaSearch {
  readonly project: Project;
  /** From `--schema FILE[=Namespace]`, with absolute paths. */
  readonly schemas: readonly SchemaSetting[];
  readonly strictSchemas: boolean;
  /** False when the workflow is loaded to be run: finding the lost defaults is slow, and only `check` reports them. */
  readonly warnsOfDefaults: boolean;
}

/** The operators and types of a namespace that comes from a schema, as Bonsai.Sgen would generate them. */
export async function schemaPackages(
  request: PackageRequest,
  search: SchemaSearch,
): Promise<readonly OperatorPackage[]> {
  const library = new SchemaLibrary(search.project.cache);
  const path = new SchemaFinder(request, search.project, search.schemas, library).find({ byOverlap: true });
  if (path === undefined) {
    const { namespace, assembly, names } = request;
    if (assembly === 'Extensions' && names.some((name) => SERIALIZER_NAMES.includes(name))) {
      const hint = `name it with --schema FILE=${namespace}`;
      request.warn(new ShohinError('no-schema', `no schema was found for the namespace ${namespace}`, { hint }));
    }
    return [];
  }
  const { derivePackage } = await import('./derive-package.js');
  return [derivePackage(path, request, search, library)];
}
