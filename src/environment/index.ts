import type { ProviderFactory } from '../project/project.js';
import { findEnvironment } from './find.js';

export { findEnvironment };

/** Tells a pinned shohin, of any version, that the copy which started it has seen to the environment. */
export const HANDED_OVER = Symbol.for('shohin.handedOver');

export interface Launch {
  /** The workflow's folder. */
  readonly folder: string;
  /** The command and its arguments, to hand on to a pinned shohin. */
  readonly command?: 'run-workflow' | 'shohin';
  readonly args: readonly string[];
  readonly noBoot: boolean;
  readonly log: (message: string) => void;
}

/** Restores the nearest environment if it differs. Returns an exit code if its pinned shohin did the run. */
export async function enterEnvironment(launch: Launch): Promise<number | undefined> {
  const environment = HANDED_OVER in process ? undefined : findEnvironment(launch.folder);
  return environment === undefined ? undefined : (await import('./launch.js')).launchIn(environment, launch);
}

/** The workflows that are embedded in packages, from their source in the project or from the versions that it pins. */
export const packageIncludes: ProviderFactory = (project) => ({
  include: async (assembly, resource) => (await import('./includes/index.js')).findInclude(project, assembly, resource),
});
