import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, ShohinError } from '../../support/errors.js';
import { respelled, shownPath } from '../../support/paths.js';
import { MEGABYTE, readBytes, readTextFile } from '../../support/text-file.js';
import { writeWholeFile } from '../../support/whole-file.js';
import { redacted } from '../credentials.js';
import { entriesOf, sameName } from '../folders.js';
import { WORK, type Log } from '../layout.js';
import { makeWorkFolder } from '../work-folder.js';
import { download } from './feed.js';
import { readPackageSources, type Feed, type Purpose } from './nuget-config.js';
import { isPackageNamed, MAX_PACKAGE_BYTES, normalName, normalVersion, type PackageIdentity } from './nuget-package.js';
import { Nupkg } from './nupkg.js';

export interface Downloading {
  readonly log: Log;
  readonly purpose: Purpose;
  /** The addresses that failed earlier in this command, and are not waited for again. */
  readonly failedFeeds: Set<string>;
}

/** A package from the disk if it is there, or else from a feed. If it cannot be had, a warning says why. */
export async function obtainPackage(
  environment: string,
  identity: PackageIdentity,
  downloading: Downloading,
): Promise<Nupkg | undefined> {
  const { folders, feeds, withheld } = readPackageSources(environment, downloading.purpose);
  const offered = ({ offers }: Pick<Feed, 'offers'>): boolean => offers(identity.id);
  const downloads = join(environment, WORK, 'downloads');
  const places = [respelled(join(environment, 'Packages')), ...folders.filter(offered).map(({ folder }) => folder)];
  for (const place of [...places, downloads]) {
    const file = packageFileIn(place, identity);
    if (file !== undefined) return readPackage(file, identity);
  }

  const title = `${identity.id} ${identity.version}`;
  for (const feed of feeds.filter(offered)) {
    const bytes = await tryFeed(feed, identity, downloading);
    if (bytes === undefined) continue;
    const file = join(downloads, `${normalName(identity)}.nupkg`);
    const nupkg = new Nupkg(file, bytes, identity, `${title} from ${feed.name}`);
    try {
      makeWorkFolder(environment);
      writeWholeFile(file, bytes);
      downloading.log(`Downloaded ${title} from ${feed.name}.`);
    } catch (error) {
      downloading.log(`warning: ${title} was downloaded but is not kept: ${causeOf(error)}`);
    }
    return nupkg;
  }
  const others = withheld.filter(offered).map(({ name }) => name);
  const hint = others.length > 0 ? `\n  hint: shohin env fetch also asks ${others.join(', ')}` : '';
  downloading.log(
    `warning: ${title} is not installed in ${shownPath(environment)}, and no source in NuGet.config gave it${hint}`,
  );
  return undefined;
}

async function tryFeed(
  feed: Feed,
  identity: PackageIdentity,
  { log, failedFeeds }: Downloading,
): Promise<Buffer | undefined> {
  if (failedFeeds.has(feed.url.href)) return undefined;
  try {
    return await download(feed, identity);
  } catch (error) {
    failedFeeds.add(feed.url.href);
    log(`warning: the feed ${feed.name} at ${feed.url.host} is skipped: ${redacted(causeOf(error))}`);
    return undefined;
  }
}

/** Looks for `Id.Version.nupkg` in the folder itself, in `Id.Version/` and in `id/version/`. */
function packageFileIn(folder: string, identity: PackageIdentity): string | undefined {
  const within = (parent: string, matches: (name: string) => boolean): string[] =>
    entriesOf(parent).flatMap(({ name }) => (matches(name) ? [join(parent, name)] : []));
  const homes = [
    folder,
    ...within(folder, (name) => isPackageNamed(name, identity)),
    ...within(folder, (name) => sameName(name, identity.id)).flatMap((versions) =>
      within(versions, (name) => normalVersion(name) === normalVersion(identity.version)),
    ),
  ];
  const isWanted = (name: string): boolean => /\.nupkg$/i.test(name) && isPackageNamed(name.slice(0, -6), identity);
  return homes.flatMap((home) => within(home, isWanted))[0];
}

function readPackage(file: string, identity: PackageIdentity): Nupkg {
  const bytes = readBytes(file, MAX_PACKAGE_BYTES, shownPath(file));
  const recorded = existsSync(`${file}.sha512`) ? readTextFile(`${file}.sha512`, MEGABYTE).trim() : undefined;
  if (recorded !== undefined && recorded !== createHash('sha512').update(bytes).digest('base64')) {
    const message = 'the package was altered: it does not match the .sha512 file beside it';
    throw new ShohinError('integrity', message, { file: shownPath(file) });
  }
  return new Nupkg(file, bytes, identity);
}
