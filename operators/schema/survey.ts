import { basename } from 'node:path';
import type { FoundFile } from '../../src/project/file-index.js';
import type { Project } from '../../src/project/project.js';

const DOCUMENTS = /^(?!(package(-lock)?|[jt]sconfig(\..*)?|launchSettings)\.json$).*\.(json|ya?ml)$/i;

export type Found = FoundFile;

/** The files around a workflow that may be schemas, and the C# files that may have been generated from them. */
export interface Survey {
  readonly documents: readonly Found[];
  /** By the file's name without `.Generated.cs` or `.cs`. */
  readonly sourcesByName: ReadonlyMap<string, readonly string[]>;
}

export function surveyOf(project: Project): Survey {
  return project.cache.remember(`schema survey ${project.folder}`, () => {
    const { files } = project;
    const sourcesByName = new Map<string, string[]>();
    for (const { path } of files.find(/.\.cs$/)) {
      const stem = basename(path).replace(/(\.Generated)?\.cs$/, '');
      sourcesByName.set(stem, [...(sourcesByName.get(stem) ?? []), path]);
    }
    return { documents: files.find(DOCUMENTS), sourcesByName };
  });
}
