import { existsSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { create } from 'tar';
import { ShohinError } from '../support/errors.js';
import { readManifest } from '../support/npm-packages.js';
import { packageFolder } from '../support/package-folder.js';
import { absolutePath } from '../support/paths.js';
import { holdsCredential } from './credentials.js';
import { isFolder } from './folders.js';
import { MANIFEST } from './layout.js';
import { credentialFault, installChanged } from './npm/install.js';
import { npmPack } from './npm/run-npm.js';
import { isPackageName, lockKey, specsOf, unlockedNames, withSpecs, type Snapshot } from './npm/snapshot.js';
import { isLocal, TarballSources } from './npm/tarball-sources.js';
import { inspectTarball, TARBALL, type Tarball } from './npm/tarball.js';
import type { Transaction } from './npm/transaction.js';

/** `name` or `name@range`, as opposed to a path or an address. */
export function parseNamedSpec(spec: string): { name: string; range: string | undefined } | undefined {
  const [, name = '', range] = /^(@?[^@]+)(?:@([^:/\\]+))?$/.exec(spec) ?? [];
  return isPackageName(name) && !TARBALL.test(spec) ? { name, range } : undefined;
}

function pathIn(spec: string): string | undefined {
  const isPath = /^(file:|[.\\/]|[a-z]:[\\/])/i.test(spec);
  if (!isPath && spec.includes(':')) return undefined;
  const path = absolutePath('.', spec.replace(/^file:(\/\/(?=\/))?/, ''));
  // As with npm, a bare word is a package's name even where a folder has it too.
  return isPath || TARBALL.test(spec) || (/[\\/]/.test(spec) && existsSync(join(path, MANIFEST))) ? path : undefined;
}

/** Changes to a snapshot, gathered so that npm makes them all or none. */
export class Draft {
  readonly sources: TarballSources;
  /** Set where only npm can tell whether what was added is shohin. */
  mustPinShohin = false;
  private manifest: Snapshot['manifest'];
  /** Packages whose locked versions no longer hold. */
  private readonly released: Set<string>;
  private readonly forNpm: string[] = [];
  private readonly added: Tarball[] = [];

  constructor(
    private readonly transaction: Transaction,
    readonly before: Snapshot,
  ) {
    this.sources = new TarballSources(transaction.environment, transaction.log);
    this.manifest = before.manifest;
    this.released = new Set(unlockedNames(before).map(lockKey));
  }

  /** A name with or without a version, a tarball, a package's folder, or an address that npm knows. */
  async add(spec: string): Promise<void> {
    if (holdsCredential(spec)) throw credentialFault('the command');
    const [path, named] = [pathIn(spec), parseNamedSpec(spec)];
    if (path !== undefined) return isFolder(path) ? this.addFolder(path) : this.addTarball(await inspectTarball(path));
    if (named === undefined) return void this.forNpm.push(spec);
    const tarball = await this.sources.find(named.name, named.range === 'latest' ? undefined : named.range);
    return tarball === undefined ? this.addFromRegistry(named.name, named.range) : this.addTarball(tarball);
  }

  addFromRegistry(name: string, range = 'latest'): void {
    if (isLocal(specsOf(this.manifest).get(name) ?? '')) this.remove(name);
    this.release(name);
    this.forNpm.push(`${name}@${range}`);
  }

  async addTarball(tarball: Tarball): Promise<void> {
    this.pin(tarball, await this.sources.specFor(tarball));
  }

  /** Pins the shohin that is running. It is packed here, as npm 10 would run its build script to pack it. */
  async addOurselves(): Promise<void> {
    const cwd = packageFolder();
    const paths = [MANIFEST, 'README.md', 'LICENSE', ...(readManifest(cwd)?.files ?? [])];
    const file = join(this.transaction.scratch(), 'shohin.tgz');
    const options = { file, cwd, prefix: 'package', gzip: true, portable: true, noMtime: true, follow: true };
    // In step, so that the same files always give the same bytes.
    create(
      { ...options, sync: true },
      paths.filter((path) => existsSync(join(cwd, path))),
    );
    await this.keep(file);
  }

  remove(name: string): void {
    this.manifest = withSpecs(this.manifest, new Map([[name, undefined]]));
  }

  /** Lets npm choose the package's version anew. */
  release(name: string): void {
    this.released.add(lockKey(name));
  }

  /** Does so for all that the listed packages depend on. */
  releaseIndirect(): void {
    const direct = new Set(['', ...[...specsOf(this.manifest).keys()].map(lockKey)]);
    for (const path of Object.keys(this.before.lock?.packages ?? {})) if (!direct.has(path)) this.released.add(path);
  }

  /** The ranges in which the locked packages want this one. */
  rangesAskedOf(name: string): string[] {
    const others = Object.entries(this.before.lock?.packages ?? {}).filter(([path]) => path !== '');
    return others.flatMap(([, entry]) => semver.validRange(specsOf(entry).get(name) ?? null) ?? []);
  }

  async install(): Promise<Snapshot> {
    await this.addDependenciesFromFolders();
    const { lock } = this.before;
    const held = Object.entries(lock?.packages ?? {}).filter(([path]) => !this.released.has(path));
    const draft = { manifest: this.manifest, lock: lock && { ...lock, packages: Object.fromEntries(held) } };
    return installChanged(this.transaction, draft, this.forNpm, ({ manifest }) => {
      if (!this.mustPinShohin || specsOf(manifest).has('shohin')) return;
      throw new ShohinError('bad-package', 'what --shohin names is another package');
    });
  }

  private async addFolder(folder: string): Promise<void> {
    if (readManifest(folder) === undefined) {
      throw new ShohinError('bad-package', `this folder has no ${MANIFEST} that can be read`, { file: folder });
    }
    await this.keep(
      await npmPack({ folder, log: this.transaction.log }, '.', this.transaction.scratch(), ['--ignore-scripts']),
    );
  }

  private async keep(file: string): Promise<void> {
    const tarball = await inspectTarball(file);
    this.pin(tarball, await this.sources.keep(tarball));
  }

  private pin(tarball: Tarball, spec: string): void {
    this.manifest = withSpecs(this.manifest, new Map([[tarball.name, spec]]));
    this.release(tarball.name);
    this.added.push(tarball);
  }

  /** npm knows nothing of NuGet.config's folders, so what a tarball needs from them is listed in the snapshot too. */
  private async addDependenciesFromFolders(): Promise<void> {
    for (const { manifest } of this.added) {
      for (const [name, range] of Object.entries({ ...manifest.peerDependencies, ...manifest.dependencies })) {
        if (semver.validRange(range) === null || !this.mayChoose(name, range)) continue;
        const tarball = await this.sources.find(name, range);
        if (tarball !== undefined) await this.addTarball(tarball);
      }
    }
  }

  /** A version that was asked for just now, or that fits, stays. So does shohin's. */
  private mayChoose(name: string, range: string): boolean {
    if (!specsOf(this.manifest).has(name)) return true;
    const locked = this.before.lock?.packages[lockKey(name)]?.version ?? '';
    return name !== 'shohin' && !this.released.has(lockKey(name)) && !semver.satisfies(locked, range);
  }
}
