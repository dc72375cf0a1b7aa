import { resolve } from 'node:path';
import type { Project } from '../../project/project.js';
import { ShohinError } from '../../support/errors.js';
import { isInside, shownPath } from '../../support/paths.js';
import { sameName } from '../folders.js';
import { absentResource, type IncludedFile } from './package-contents.js';
import { packedInclude } from './packed.js';
import { pinnedPackage } from './pinned-package.js';
import { mappedPackages, projectsIn, sourceFilesIn, sourcePackagesIn, type SourcePackage } from './source-packages.js';

/** Undefined if the package is nowhere to be had. A package that is there without the workflow is a fault. */
export async function findInclude(
  project: Project,
  assembly: string,
  resource: string,
): Promise<IncludedFile | undefined> {
  if (assembly === '') throw new ShohinError('bad-include', `the path :${resource} has no assembly before its colon`);
  const mapped = Object.entries(project.settings.packageSources ?? {}).find(([name]) => sameName(name, assembly));
  if (mapped !== undefined) {
    const folder = resolve(mapped[1]);
    const candidates = project.cache.remember(`mapped ${assembly} ${folder}`, () =>
      mappedPackages(folder, assembly, project),
    );
    const read = candidates.find(({ workflows }) => workflows.has(resource))?.workflows.get(resource);
    if (read === undefined) throw absentResource(candidates[0], assembly, resource);
    return read();
  }

  const packed = project.usesEnvironment ? packedInclude(project.folder, assembly, resource) : undefined;
  if (packed !== undefined) return packed;

  const sources = projectPackages(project, assembly);
  const holders = sources.filter(({ workflows }) => workflows.has(resource));
  if (holders.length > 0) return readUnambiguous(holders, project.folder, assembly, resource);

  const pinned = project.usesEnvironment ? await pinnedPackage(project, assembly) : undefined;
  if (pinned?.workflows.has(resource)) return pinned.workflows.get(resource)!();
  if (pinned !== undefined) throw absentResource(pinned, assembly, resource);

  if (sources.length === 0) return undefined;
  const fault = absentResource(sources[0], assembly, resource);
  if (sources[0].isCertain) throw fault;
  // The folder may only share the package's name, so the include counts as missing and not as wrong.
  project.warnOnce(fault.message);
  return undefined;
}

function projectPackages(project: Project, assembly: string): SourcePackage[] {
  const { root, cache } = project;
  const files = cache.remember(`sources ${root}`, () => sourceFilesIn(project.filesUnder(root)));
  const projects = cache.remember(`C# projects ${root}`, () => projectsIn(files));
  return cache.remember(`found ${assembly} ${root}`, () => sourcePackagesIn(root, files, projects, assembly));
}

/** A workflow inside a package means that package. Otherwise copies must agree, since a guess could change a result. */
function readUnambiguous(holders: SourcePackage[], from: string, assembly: string, resource: string): IncludedFile {
  const around = holders.filter(({ folder }) => isInside(folder, from));
  const [first, ...others] = (around.length > 0 ? around : holders).map(({ workflows }) => workflows.get(resource)!());
  const rival = others.find(({ text }) => text !== first.text);
  if (rival === undefined) return first;
  const message = `${assembly}:${resource} could be ${shownPath(first.file)} or ${shownPath(rival.file)}, which differ`;
  throw new ShohinError('ambiguous-include', message, { hint: `choose with --package-source ${assembly}=DIR` });
}
