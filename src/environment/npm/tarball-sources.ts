import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import semver from 'semver';
import { ShohinError } from '../../support/errors.js';
import { absolutePath, isInside, respelled, shownPath } from '../../support/paths.js';
import { writeWholeFile } from '../../support/whole-file.js';
import { readPackageSources, type FolderSource } from '../bonsai/nuget-config.js';
import { entriesOf, sameName } from '../folders.js';
import { TARBALLS, type Log } from '../layout.js';
import { projectOf } from './npmrc.js';
import { specsOf, type LockedPackage, type Snapshot } from './snapshot.js';
import { hashOf, inspectTarball, matchesIntegrity, TARBALL, type Tarball } from './tarball.js';

const KEPT_BY_US = /-[\da-f]{8}\.tgz$/;

export const isLocal = (spec: string): boolean => spec.startsWith('file:');

/** `@lab/ops` is packed as `lab-ops-1.0.0.tgz`. */
const stemOf = (name: string): string => name.replace('@', '').replace('/', '-');

interface Offer {
  readonly file: string;
  readonly version: string;
}

/** Where an environment's tarballs are: in its project, in the folders of NuGet.config, or kept in its own folder. */
export class TarballSources {
  private sources: readonly FolderSource[] | undefined;

  constructor(
    private readonly environment: string,
    private readonly log: Log,
  ) {}

  private get folders(): readonly FolderSource[] {
    return (this.sources ??= readPackageSources(this.environment, 'running').folders);
  }

  /** The tarballs that are named for a package in the folders of NuGet.config, newest first. */
  private offersOf(name: string): Offer[] {
    const prefix = `${stemOf(name)}-`;
    const offers = this.folders.flatMap(({ folder }) =>
      entriesOf(folder).flatMap((entry) => {
        const isNamed = TARBALL.test(entry.name) && sameName(entry.name.slice(0, prefix.length), prefix);
        const version = isNamed ? semver.valid(entry.name.slice(prefix.length).replace(TARBALL, '')) : null;
        return version === null ? [] : [{ file: join(folder, entry.name), version }];
      }),
    );
    return offers.sort((a, b) => semver.rcompare(a.version, b.version));
  }

  /** The newest tarball in the given ranges. With none, a prerelease counts only if there is nothing else. */
  async find(name: string, range?: string, alsoIn: readonly string[] = []): Promise<Tarball | undefined> {
    const offers = this.offersOf(name);
    const inRange = offers.filter(({ version }) =>
      [range ?? '*', ...alsoIn].every((each) => semver.satisfies(version, each)),
    );
    for (const { file } of range === undefined && inRange.length === 0 ? offers : inRange) {
      const tarball = await inspectTarball(file);
      if (tarball.name === name) return tarball;
    }
    return undefined;
  }

  /** How the snapshot names a tarball so that a clone finds it. One that a clone could not reach is copied in. */
  async specFor(tarball: Tarball): Promise<string> {
    const { file } = tarball;
    if (isInside(projectOf(this.environment), file)) return this.relativeSpec(file);
    const source = this.folders.find(({ folder }) => relative(folder, dirname(file)) === '');
    if (source === undefined) return this.keep(tarball);
    return source.isAbsolute ? `file:${file.replaceAll('\\', '/')}` : this.relativeSpec(file);
  }

  /** Copies a tarball into the environment, under a name that no other content can have. */
  async keep({ file, name, version }: Tarball): Promise<string> {
    const hash = (await hashOf(file, 'sha256')).toString('hex').slice(0, 8);
    const kept = join(this.environment, TARBALLS, `${stemOf(name)}-${version}-${hash}.tgz`);
    writeWholeFile(kept, readFileSync(file));
    this.log(`Keeping ${name} ${version} as ${shownPath(kept)}; commit it with the snapshot.`);
    return this.relativeSpec(kept);
  }

  /** Deletes the copies of ours that `manifest` does not use. */
  prune(manifest: Snapshot['manifest']): void {
    const used = new Set([...specsOf(manifest).values()].filter(isLocal).map((spec) => this.pathOf(spec)));
    for (const { name } of entriesOf(join(this.environment, TARBALLS))) {
      const file = join(this.environment, TARBALLS, name);
      if (KEPT_BY_US.test(name.replace(/\.part$/, '')) && !used.has(file)) rmSync(file);
    }
  }

  /** The verified file for a pinned tarball: where the snapshot says, or else by name in NuGet.config's folders. */
  async locate(name: string, spec: string, pinned: LockedPackage | undefined): Promise<string> {
    const recorded = this.pathOf(spec);
    if (!TARBALL.test(recorded)) {
      const hint = `shohin env add ${shownPath(recorded)} packs it`;
      throw new ShohinError('bad-config', `${name} is a link to a folder, which cannot be pinned`, { hint });
    }
    const candidates = existsSync(recorded) ? [recorded] : this.standInsFor(name, recorded, pinned);
    if (candidates.length === 0) {
      throw new ShohinError('missing-package', `the tarball of ${name} is not here, nor in a folder of NuGet.config`, {
        file: shownPath(recorded),
        hint: `put ${basename(recorded)} there, or add the folder that has it to NuGet.config`,
      });
    }
    for (const file of candidates) {
      if (await matchesIntegrity(file, pinned?.integrity)) return (await inspectTarball(file)).file;
    }
    throw new ShohinError('integrity', `${name} was altered: it fails the integrity checksum in the lock file`, {
      file: shownPath(candidates[0]),
      hint: 'put the original back, or if the change is meant, pin it with shohin env add',
    });
  }

  private standInsFor(name: string, recorded: string, pinned: LockedPackage | undefined): string[] {
    const ofSameName = this.folders.map(({ folder }) => respelled(join(folder, basename(recorded))));
    const ofSameVersion = this.offersOf(name).filter(({ version }) => version === pinned?.version);
    return [...ofSameName.filter((file) => existsSync(file)), ...ofSameVersion.map(({ file }) => file)];
  }

  private pathOf(spec: string): string {
    return respelled(absolutePath(this.environment, spec.replace(/^file:(\/\/(?=\/))?/, '')));
  }

  private relativeSpec(file: string): string {
    return `file:${relative(this.environment, file).replaceAll('\\', '/')}`;
  }
}
