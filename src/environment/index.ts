import type { PackageIncludes } from '../compiler/sources.js';
import { findEnvironment } from './find.js';

export { findEnvironment };

/** Tells a pinned shohin, of any version, that the copy which started it has seen to the environment. */
export const HANDED_OVER = Symbol.for('shohin.handedOver');

export interface Launch {
  /** The workflow's folder. */
  readonly folder: string;
  /** The command line, to hand on to a pinned shohin. */
  readonly args: readonly string[];
  readonly noBoot: boolean;
  readonly log: (message: string) => void;
}

/** Restores the nearest environment if it differs. Returns an exit code if its pinned shohin did the run. */
export async function enterEnvironment(launch: Launch): Promise<number | undefined> {
  const environment = HANDED_OVER in process ? undefined : findEnvironment(launch.folder);
  return environment === undefined ? undefined : (await import('./launch.js')).launchIn(environment, launch);
}

export interface IncludeSearch {
  readonly folder: string;
  /** Source folders by assembly name, from `--package-source Assembly=DIR`. */
  readonly packageSources: Readonly<Record<string, string>>;
  /** False with `--no-env`. */
  readonly useEnvironment: boolean;
  /** Lasts for one command, or one `loadWorkflow`: `shohin check` shares it among all its files. */
  readonly cache: Map<string, unknown>;
  readonly log: (message: string) => void;
}

export function packageIncludesFor(search: IncludeSearch): PackageIncludes {
  return async (assembly, resource) => (await import('./includes/index.js')).findInclude(search, assembly, resource);
}
