import { basename } from 'node:path';
import type { Provider } from '../compiler/provider.js';
import { shownPath } from '../support/paths.js';
import { foldersUpFrom, projectRootOf } from '../support/project-root.js';
import { Cache } from './cache.js';
import { FileIndex, listingOf, MAX_SEARCHED_FOLDERS } from './file-index.js';
import type { SourceSettings } from './settings.js';

/** The door for a new kind of operators: it is given the project, and is asked for what the workflow names. */
export type ProviderFactory = (project: Project) => Provider;

/** The folders around one workflow, and what the user said about them. All of its providers share it. */
export class Project {
  /** What a provider has found for others to use, such as the additions to a schema's classes in a user's module. */
  readonly contributions: unknown[] = [];
  /** The files that providers have made its operators from. A batch runs a job again when one has changed. */
  readonly sourceFiles = new Set<string>();
  /** For what depends on this workflow's settings or contributions, and so cannot be shared with another. */
  readonly own = new Cache();

  constructor(
    /** The workflow's folder. */
    readonly folder: string,
    readonly settings: SourceSettings,
    /** `shohin check` shares it among all its files. */
    readonly cache: Cache,
  ) {}

  /** The limit of any search. */
  get root(): string {
    return this.cache.remember(`root ${this.folder}`, () => projectRootOf(this.folder));
  }

  /** The `Extensions` folders beside the workflow, in any letter case. */
  get extensionFolders(): string[] {
    return listingOf(this.folder, this.cache).folders.filter((path) => basename(path).toLowerCase() === 'extensions');
  }

  /** Whether the nearest `.bonsai` folder and the packages that it pins may be used. */
  get usesEnvironment(): boolean {
    return this.settings.environment ?? true;
  }

  /** All of the project's files: those in `Extensions/`, then in and below the folder, then likewise up to the root. */
  get files(): FileIndex {
    const upward = foldersUpFrom(this.folder);
    return this.index([...this.extensionFolders, ...upward.slice(0, upward.indexOf(this.root) + 1)]);
  }

  filesUnder(folder: string): FileIndex {
    return this.index([folder]);
  }

  /** Tells of a slow step, such as a download. */
  readonly log = (message: string): void => this.settings.onLog?.(message);

  /** However many workflows share the cache. */
  warnOnce(message: string): void {
    this.cache.remember(`told ${message}`, () => this.log(`warning: ${message}`));
  }

  private index(starts: readonly string[]): FileIndex {
    const index = FileIndex.of(starts, this.cache);
    if (!index.isComplete) {
      this.warnOnce(
        `not all of ${shownPath(starts.at(-1)!)} was searched: the limit is ${MAX_SEARCHED_FOLDERS} folders`,
      );
    }
    return index;
  }
}
