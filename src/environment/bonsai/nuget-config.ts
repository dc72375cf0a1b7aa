import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { childrenOf, parseXml, type XmlElement } from '../../document/xml.js';
import { absolutePath, respelled } from '../../support/paths.js';
import { foldersUpFrom } from '../../support/project-root.js';
import { entriesOf, sameName } from '../folders.js';
import { configFault, readConfigFile, requiredAttribute } from './config-file.js';
import { DEFAULT_FEED, userConfigFolders } from './user-config.js';

interface Source {
  readonly name: string;
  /** Whether `packageSourceMapping` lets a NuGet package come from here. */
  readonly offers: (id: string) => boolean;
}

export interface FolderSource extends Source {
  readonly folder: string;
  /** Whether the file gives it as an absolute path. */
  readonly isAbsolute: boolean;
}

export interface Feed extends Source {
  /** Without its credentials. */
  readonly url: URL;
  readonly protocol: 2 | 3;
  /** `user:password` */
  readonly login?: string;
}

export interface PackageSources {
  readonly folders: readonly FolderSource[];
  readonly feeds: readonly Feed[];
  /** The sources that are left out for this purpose. */
  readonly withheld: readonly Source[];
}

/**
 * A project that is only looked at may be a stranger's, whose feeds must learn none of the user's variables or
 * passwords. A run uses those, but goes to NuGet's default feed only if the project names it.
 */
export type Purpose = 'looking' | 'running' | 'fetching';

interface Item {
  readonly file: string;
  readonly element: XmlElement;
  /** Whether it is from the user's own file, and not from the project's. */
  readonly isUsers: boolean;
}

export const NUGET_CONFIG = 'NuGet.config';
const SHARE = /^(file:|[\\/]{2})/i;
const VARIABLE = /%(\w+)%/g;

function configIn(folder: string, isUsers: boolean): Item[] {
  const entry = entriesOf(folder).find(({ name }) => sameName(name, NUGET_CONFIG));
  const file = entry && join(folder, entry.name);
  return file === undefined ? [] : [{ file, element: readConfigFile(file, 'configuration'), isUsers }];
}

function usersConfigs(): Item[] {
  const found = userConfigFolders().flatMap((folder) => configIn(folder, true));
  if (found.length > 0) return found;
  const source = `<add key="${DEFAULT_FEED.name}" value="${DEFAULT_FEED.url.href}" />`;
  const element = parseXml(`<configuration><packageSources>${source}</packageSources></configuration>`, NUGET_CONFIG);
  return [{ file: NUGET_CONFIG, element, isUsers: true }];
}

/** Whether to ask the source would tell it something of the user's: a variable, or a password from another file. */
function tellsOfUser(source: Item, credentials: Item | undefined): boolean {
  const values = [source.element, ...(credentials?.element.children ?? [])].map(
    ({ attributes }) => attributes.get('value') ?? '',
  );
  return (
    source.isUsers || (credentials ?? source).file !== source.file || values.some((value) => expanded(value) !== value)
  );
}

/** The sources of the NuGet.config files in `folder` and above it, nearest first, and then of the user's own. */
export function readPackageSources(folder: string, purpose: Purpose): PackageSources {
  const files = [...foldersUpFrom(folder).flatMap((above) => configIn(above, false)), ...usersConfigs()];
  const disabled = sectionOf(files, 'disabledPackageSources');
  const logins = sectionOf(files, 'packageSourceCredentials');
  const mapping = sectionOf(files, 'packageSourceMapping');
  const folders: FolderSource[] = [];
  const feeds: Feed[] = [];
  const withheld: Source[] = [];
  for (const [key, item] of sectionOf(files, 'packageSources')) {
    if (sameName(disabled.get(key)?.element.attributes.get('value') ?? '', 'true')) continue;
    const name = requiredAttribute(item.file, item.element, 'key');
    const source = { name, offers: (id: string) => isMappedTo(key, id, mapping) };
    const written = requiredAttribute(item.file, item.element, 'value');
    const value = expanded(written);
    const isFeed = /^https?:/i.test(value);
    // The path of a share goes to its host too.
    const isTelling = isFeed
      ? tellsOfUser(item, logins.get(key))
      : !item.isUsers && value !== written && SHARE.test(value);
    const isDefault = item.isUsers && URL.canParse(value) && new URL(value).host === DEFAULT_FEED.url.host;
    try {
      if ((purpose === 'looking' && isTelling) || (purpose === 'running' && isDefault)) withheld.push(source);
      else if (isFeed) feeds.push({ ...source, ...feedAt(value, item, logins.get(key)) });
      else folders.push({ ...source, ...folderAt(value, item) });
    } catch {
      throw configFault(item.file, item.element, `the source ${name} is not a valid address`);
    }
  }
  return { folders, feeds, withheld };
}

/** A section's items by key in lower case, nearest first. Nearer files replace, remove and clear those above. */
function sectionOf(files: readonly Item[], section: string): Map<string, Item> {
  let inherited = new Map<string, Item>();
  for (const { file, element: root, isUsers } of files.toReversed()) {
    const own = new Map<string, Item>();
    for (const element of childrenOf(root, section).flatMap(({ children }) => children)) {
      if (element.name === 'clear') {
        for (const items of [inherited, own]) items.clear();
        continue;
      }
      const key = section === 'packageSourceCredentials' ? element.name : requiredAttribute(file, element, 'key');
      const normalKey = unescapedName(key).toLowerCase();
      for (const items of [inherited, own]) items.delete(normalKey);
      if (element.name !== 'remove') own.set(normalKey, { file, element, isUsers });
    }
    inherited = new Map([...own, ...inherited]);
  }
  return inherited;
}

/** As the name of an element, `Lab feed` is written `Lab_x0020_feed`. */
function unescapedName(name: string): string {
  return name.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function expanded(value: string): string {
  return value.replace(VARIABLE, (whole, name: string) => process.env[name] ?? whole);
}

function folderAt(value: string, { file }: Item): Omit<FolderSource, keyof Source> {
  const path = /^file:/i.test(value) ? pathOfUrl(new URL(value)) : value;
  return { folder: respelled(absolutePath(dirname(file), path)), isAbsolute: /^([\\/]|[a-z]:)/i.test(path) };
}

function pathOfUrl(url: URL): string {
  return url.host === '' ? fileURLToPath(url) : `//${url.host}${decodeURIComponent(url.pathname)}`;
}

function feedAt(value: string, { element }: Item, credentials: Item | undefined): Omit<Feed, keyof Source> {
  const url = new URL(value);
  const setting = (key: string, fromUrl: string): string => {
    const found = credentials?.element.children.find(({ attributes }) => sameName(attributes.get('key') ?? '', key));
    return found === undefined ? decodeURIComponent(fromUrl) : expanded(found.attributes.get('value') ?? '');
  };
  const login = `${setting('Username', url.username)}:${setting('ClearTextPassword', url.password)}`;
  [url.username, url.password] = ['', ''];
  const isVersion3 = element.attributes.get('protocolVersion') === '3' || /\.json$/i.test(url.pathname);
  return { url, protocol: isVersion3 ? 3 : 2, login: login === ':' ? undefined : login };
}

/** Where there is a mapping, a package comes only from the sources with the longest pattern that matches it. */
function isMappedTo(key: string, id: string, mapping: ReadonlyMap<string, Item>): boolean {
  if (mapping.size === 0) return true;
  const patternFit = ({ attributes }: XmlElement): number => {
    const pattern = attributes.get('pattern') ?? '';
    if (sameName(pattern, id)) return Infinity;
    return pattern.endsWith('*') && sameName(id.slice(0, pattern.length - 1), pattern.slice(0, -1))
      ? pattern.length
      : 0;
  };
  const fit = (item: Item | undefined): number => Math.max(0, ...childrenOf(item?.element, 'package').map(patternFit));
  return fit(mapping.get(key)) === Math.max(1, ...[...mapping.values()].map(fit));
}
