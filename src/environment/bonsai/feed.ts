import { childOf, parseXml } from '../../document/xml.js';
import { MEGABYTE } from '../../support/text-file.js';
import { MAX_CONFIG_BYTES } from './config-file.js';
import type { Feed } from './nuget-config.js';
import { MAX_PACKAGE_BYTES, normalName, normalVersion, type PackageIdentity } from './nuget-package.js';

/** How long a feed may stay silent, at any point of an answer. */
const PATIENCE_SECONDS = 8;

interface ServiceIndex {
  readonly resources?: readonly { readonly '@id'?: string; readonly '@type'?: string | string[] }[];
}

/** The bytes of a package, or undefined if the feed does not have it. Throws, in plain words, if the feed fails. */
export async function download(feed: Feed, identity: PackageIdentity): Promise<Buffer | undefined> {
  const url = await (feed.protocol === 3 ? addressInVersion3 : addressInVersion2)(feed, identity);
  return get(feed, url, MAX_PACKAGE_BYTES);
}

function under(base: URL, path: string): URL {
  const url = new URL(base);
  url.pathname = `${url.pathname.replace(/\/$/, '')}/${path}`;
  return url;
}

async function addressInVersion3(feed: Feed, identity: PackageIdentity): Promise<URL> {
  const answer = await get(feed, feed.url, MAX_CONFIG_BYTES);
  let base: URL;
  try {
    const { resources } = JSON.parse(new TextDecoder().decode(answer)) as ServiceIndex;
    const content = resources!.find((resource) => resource['@type']?.includes('PackageBaseAddress/3.0.0'));
    base = new URL(content!['@id']!, feed.url);
  } catch {
    throw new Error('it does not answer as a NuGet feed');
  }
  return under(base, `${identity.id.toLowerCase()}/${normalVersion(identity.version)}/${normalName(identity)}.nupkg`);
}

/** The package's entry says where it is. Simple servers have no entries, and keep it at the usual place. */
async function addressInVersion2(feed: Feed, { id, version }: PackageIdentity): Promise<URL> {
  const answer = await get(feed, under(feed.url, `Packages(Id='${id}',Version='${version}')`), MAX_CONFIG_BYTES);
  const stated = answer && contentAddress(answer);
  return stated === undefined ? under(feed.url, `package/${id}/${version}`) : new URL(stated, under(feed.url, ''));
}

function contentAddress(atom: Buffer): string | undefined {
  try {
    const root = parseXml(new TextDecoder().decode(atom), 'the entry');
    return childOf(childOf(root, 'entry') ?? root, 'content')?.attributes.get('src');
  } catch {
    return undefined;
  }
}

async function get(feed: Feed, url: URL, maxBytes: number): Promise<Buffer | undefined> {
  const control = new AbortController();
  const silence = setTimeout(
    () => control.abort(new Error(`it was silent for ${PATIENCE_SECONDS} s`)),
    PATIENCE_SECONDS * 1000,
  );
  // A feed may send us to another host, which must not learn the password. fetch sees to that for redirects.
  const login = url.origin === feed.url.origin ? feed.login : undefined;
  const headers = new Headers(
    login === undefined ? {} : { authorization: `Basic ${Buffer.from(login).toString('base64')}` },
  );
  try {
    const response = await fetch(url, { headers, signal: control.signal });
    if (response.status === 404) return undefined;
    if (!response.ok) throw new Error(refusal(response.status));
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      silence.refresh();
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxBytes) throw new Error(`its answer is larger than the limit of ${maxBytes / MEGABYTE} MB`);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const { code, message } = (error.cause ?? error) as NodeJS.ErrnoException;
    throw new Error(`it cannot be reached (${code ?? message})`, { cause: error });
  } finally {
    clearTimeout(silence);
    control.abort();
  }
}

function refusal(status: number): string {
  const wantsLogin = status === 401 || status === 403;
  return `it answers with HTTP ${status}${wantsLogin ? '; check its Username and ClearTextPassword in NuGet.config' : ''}`;
}
