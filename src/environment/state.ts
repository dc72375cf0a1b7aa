import { join } from 'node:path';
import { readManifest } from '../support/npm-packages.js';
import { redacted } from './credentials.js';
import { changedContents } from './npm/contents.js';
import { quickDifferences, type Difference } from './npm/differences.js';
import { lockKey, readSnapshot, specsOf } from './npm/snapshot.js';

export interface PackageState {
  readonly name: string;
  /** As package.json asks for it. */
  readonly source: string;
  readonly pinned: string | null;
  readonly installed: string | null;
  /** The Bonsai assemblies whose operators it provides, if it is installed. */
  readonly assemblies: readonly string[];
}

/** The snapshot beside what is installed. It reads every installed file, and changes nothing. */
export async function stateOf(environment: string): Promise<{ packages: PackageState[]; differences: Difference[] }> {
  const snapshot = readSnapshot(environment);
  const packages = [...specsOf(snapshot.manifest)].map(([name, spec]) => {
    const installed = readManifest(join(environment, lockKey(name)));
    const assemblies = installed?.shohin?.assemblies;
    return {
      name,
      source: redacted(spec),
      pinned: snapshot.lock?.packages[lockKey(name)]?.version ?? null,
      installed: installed?.version ?? null,
      assemblies: Array.isArray(assemblies) ? assemblies.map(String) : [],
    };
  });
  const quick = quickDifferences(environment, snapshot);
  const changed = (await changedContents(environment, snapshot.lock)) ?? [];
  return {
    packages,
    differences: [...quick, ...changed.filter(({ name }) => !quick.some((each) => each.name === name))],
  };
}
