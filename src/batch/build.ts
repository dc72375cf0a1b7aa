import { dirname, join } from 'node:path';
import { prepare, SharedReading, type Prepared, type SourceSettings } from '../api/prepare.js';
import { findEnvironment } from '../environment/index.js';
import type { Values } from './records.js';
import { filesUnder, hashOf, hashOfFile, namesIn } from './stamps.js';

const MODULE = /\.[cm]?[jt]s$/;

export interface Build {
  readonly prepared: Prepared;
  /** It depends on what the files hold, and not on where they are. */
  readonly hash: string;
  readonly sources: Values;
}

/** Reads a workflow, and notes all that it is made of. */
export async function readWorkflow(file: string, settings: SourceSettings, properties: Values): Promise<Build> {
  const reading = new SharedReading();
  const prepared = await prepare(file, { ...settings, properties }, reading);
  const sources = [...reading.documents.keys(), ...codeOf(prepared)].flatMap((path): [string, string][] => {
    const hash = hashOfFile(path);
    return hash === undefined ? [] : [[path, hash]];
  });
  // An include from a package has no file of its own.
  const texts = Array.from(reading.documents.values(), ({ text }) => hashOf(text));
  const hash = hashOf([...texts, ...sources.map(([, each]) => each)].join());
  return { prepared, hash, sources: Object.fromEntries(sources) };
}

/** What a module imports is not known, so its neighbours count too. */
function codeOf({ project }: Prepared): string[] {
  const used = [...project.sourceFiles];
  const beside = used
    .filter((path) => MODULE.test(path))
    .flatMap((path) => namesIn(dirname(path)).map((name) => join(dirname(path), name)));
  const below = project.extensionFolders.flatMap((folder) => filesUnder(folder).map(([path]) => path));
  const environment = project.usesEnvironment ? findEnvironment(project.folder) : undefined;
  const pinned = environment === undefined ? [] : [join(environment, 'package-lock.json')];
  return [...new Set([...used, ...[...beside, ...below].filter((path) => MODULE.test(path)), ...pinned])].sort();
}
