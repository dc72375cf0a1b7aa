import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { foldersUpFrom } from './project-root.js';

/** An npm package that declares `"shohin": { "assemblies": […] }`. */
export interface InstalledPackage {
  readonly name: string;
  readonly version: string;
  readonly assemblies: readonly string[];
  /** The module that exports its operators. */
  readonly module: string;
}

interface Manifest {
  readonly version?: string;
  readonly main?: string;
  readonly exports?: unknown;
  readonly dependencies?: object;
  readonly devDependencies?: object;
  readonly optionalDependencies?: object;
  readonly shohin?: { readonly assemblies?: unknown; readonly module?: string };
}

function readManifest(folder: string): Manifest | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\uFEFF/, '')) as Manifest;
  } catch {
    return undefined;
  }
}

function mainExport(exported: unknown): string | undefined {
  if (typeof exported !== 'object' || exported === null) return typeof exported === 'string' ? exported : undefined;
  const conditions = exported as Record<string, unknown>;
  return mainExport(conditions['.'] ?? conditions.node ?? conditions.import ?? conditions.default);
}

/** The operator packages among the dependencies of the package.json in `project`. It runs none of their code. */
export function operatorPackagesOf(project: string): InstalledPackage[] {
  const { dependencies, devDependencies, optionalDependencies } = readManifest(project) ?? {};
  const above = foldersUpFrom(project);
  return Object.keys({ ...dependencies, ...devDependencies, ...optionalDependencies }).flatMap((name) => {
    const folder = above.map((each) => join(each, 'node_modules', name)).find((candidate) => existsSync(candidate));
    const manifest = folder === undefined ? undefined : readManifest(folder);
    const assemblies = manifest?.shohin?.assemblies;
    if (manifest === undefined || !Array.isArray(assemblies)) return [];
    const module = join(
      folder!,
      manifest.shohin!.module ?? mainExport(manifest.exports) ?? manifest.main ?? 'index.js',
    );
    return [{ name, version: manifest.version ?? '', assemblies: assemblies.map(String), module }];
  });
}

/** The nearest folder with a package.json. */
export function npmProjectOf(folder: string): string | undefined {
  return foldersUpFrom(folder).find((candidate) => existsSync(join(candidate, 'package.json')));
}
