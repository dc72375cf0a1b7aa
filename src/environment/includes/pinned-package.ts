import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../../project/project.js';
import { absolutePath, respelled, shownPath } from '../../support/paths.js';
import { decodeText, readBytes } from '../../support/text-file.js';
import { embeddedResources } from '../assembly/resources.js';
import { findBonsaiConfig, packageWith, readBonsaiConfig, type BonsaiConfig } from '../bonsai/bonsai-config.js';
import { MAX_PACKAGE_BYTES } from '../bonsai/nuget-package.js';
import { type IncludedFile, type PackageContents } from './package-contents.js';

/** The workflows in the version of `assembly` that the nearest Bonsai.config pins, if it can be had. */
export async function pinnedPackage(project: Project, assembly: string): Promise<PackageContents | undefined> {
  const file = project.cache.remember(`config of ${project.folder}`, () => findBonsaiConfig(project.folder));
  if (file === undefined) return undefined;
  const config = project.cache.remember(`config ${file}`, () => readBonsaiConfig(file));
  return project.cache.remember(`pinned ${assembly} ${file}`, () => load(config, assembly, project));
}

async function load(
  config: BonsaiConfig,
  assembly: string,
  { cache, log, settings }: Project,
): Promise<PackageContents | undefined> {
  const location = config.locations.get(assembly.toLowerCase());
  const installed = location && respelled(absolutePath(config.folder, location));
  if (installed && existsSync(installed)) {
    return contentsOf(readBytes(installed, MAX_PACKAGE_BYTES, shownPath(installed)), installed, assembly);
  }
  const pinned = packageWith(config, assembly);
  if (pinned === undefined) return undefined;
  const { obtainPackage } = await import('../bonsai/obtain-package.js');
  const failedFeeds = cache.remember('failed feeds', () => new Set<string>());
  const purpose = settings.forCheck || settings.extensions === false ? 'looking' : 'running';
  const nupkg = await obtainPackage(config.folder, pinned, { log, purpose, failedFeeds });
  if (nupkg === undefined) return undefined;
  const entry = nupkg.assemblyEntry(assembly, location);
  return contentsOf(nupkg.read(entry), join(nupkg.file, entry), assembly);
}

function contentsOf(image: Buffer, path: string, assembly: string): PackageContents {
  const workflows = new Map<string, () => IncludedFile>();
  for (const [name, bytes] of embeddedResources(image, shownPath(path))) {
    if (!name.toLowerCase().startsWith(`${assembly.toLowerCase()}.`)) continue;
    const resource = name.slice(assembly.length + 1);
    const file = `${path}/${resource}`;
    workflows.set(resource, () => ({ file, text: decodeText(bytes, shownPath(file)) }));
  }
  return { place: shownPath(path), workflows };
}
