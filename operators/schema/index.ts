import type { OperatorPackage, PackageRequest } from '../../src/compiler/index.js';

export interface SchemaSearch {
  /** The workflow's folder. */
  readonly folder: string;
  /** From `--schema FILE[=Namespace]`, with absolute paths. */
  readonly schemas: readonly { readonly file: string; readonly namespace?: string }[];
  readonly strictSchemas: boolean;
  /** All that the user's modules export, other than operators. */
  readonly extensionExports: readonly unknown[];
  /** Lasts for one command, or one `loadWorkflow`: `shohin check` shares it among all its files. */
  readonly cache: Map<string, unknown>;
}

export async function schemaPackages(
  request: PackageRequest,
  search: SchemaSearch,
): Promise<readonly OperatorPackage[]> {
  void [request, search];
  return [];
}
