import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { foldersUpFrom } from './project-root.js';
import { decodeText } from './text-file.js';

/** An npm package that declares `"shohin": { "assemblies": […] }`. */
export interface InstalledPackage {
  readonly name: string;
  readonly version: string;
  readonly assemblies: readonly string[];
  /** The module that exports its operators. */
  readonly module: string;
}

export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly main?: string;
  readonly bin?: string | Readonly<Record<string, string>>;
  readonly files?: readonly string[];
  readonly exports?: unknown;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
  readonly shohin?: { readonly assemblies?: unknown; readonly module?: string; readonly environment?: unknown };
}

/** Undefined if the folder has no package.json that can be read. */
export function readManifest(folder: string): Manifest | undefined {
  try {
    return (JSON.parse(decodeText(readFileSync(join(folder, 'package.json')), folder)) as Manifest | null) ?? undefined;
  } catch {
    return undefined;
  }
}

function mainExport(exported: unknown): string | undefined {
  if (typeof exported !== 'object' || exported === null) return typeof exported === 'string' ? exported : undefined;
  const conditions = exported as Record<string, unknown>;
  return mainExport(conditions['.'] ?? conditions.node ?? conditions.import ?? conditions.default);
}

/** The file that exports the operators of the package in `folder`. As in Node, `main` may lack its `.js` or be a folder. */
export function moduleOf(folder: string, manifest: Manifest): string {
  const path = join(folder, manifest.shohin?.module ?? mainExport(manifest.exports) ?? manifest.main ?? 'index.js');
  const isFile = (file: string): boolean => existsSync(file) && statSync(file).isFile();
  return [path, `${path}.js`, join(path, 'index.js')].find(isFile) ?? path;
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
    const module = moduleOf(folder!, manifest);
    return [{ name, version: manifest.version ?? '', assemblies: assemblies.map(String), module }];
  });
}

/** The nearest folder with a package.json. */
export function npmProjectOf(folder: string): string | undefined {
  return foldersUpFrom(folder).find((candidate) => existsSync(join(candidate, 'package.json')));
}
