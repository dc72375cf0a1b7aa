import { basename, dirname } from 'node:path';
import type { OperatorPackage, PackageRequest } from '../../src/compiler/index.js';
import type { DeviceDescription } from '../../src/harp/description.js';
import { MAX_DEVICE_FILE_BYTES, parseDescription, readDescription } from '../../src/harp/read-description.js';
import { listingOf, type FoundFile } from '../../src/project/file-index.js';
import type { Project } from '../../src/project/project.js';
import { ShohinError } from '../../src/support/errors.js';
import { hintForName } from '../../src/support/nearest.js';
import { shownPath } from '../../src/support/paths.js';
import { readBytes } from '../../src/support/text-file.js';

interface Candidate {
  readonly path: string;
  readonly description: DeviceDescription;
  /** The lowest is taken. */
  readonly rank: readonly number[];
}

const same = (a: string | undefined, b: string): boolean => a?.toLowerCase() === b.toLowerCase();
const deviceNameIn = (namespace: string): string => namespace.split('.').at(-1)!;

/** Looks without parsing, so that another device's file costs little, and fails nothing if it is broken. */
function deviceNamedIn(path: string): string | undefined {
  try {
    const text = readBytes(path, MAX_DEVICE_FILE_BYTES).toString('latin1').replaceAll('\0', '');
    return /(?:^|[^\w#])["']?device["']?[ \t]*:[ \t]*["']?(\w+)/.exec(text.replace(/(^|\s)#.*/g, ''))?.[1];
  } catch {
    return undefined;
  }
}

const deviceOf = ({ cache }: Project, path: string): string | undefined =>
  cache.remember(`device in ${path}`, () => deviceNamedIn(path));

/** The names that a workflow can use from this device, besides its operators'. */
function namesIn({ registers, masks }: DeviceDescription): Set<string> {
  const ofRegisters = registers.flatMap(({ name, interfaceType = `${name}Payload` }) => [
    ...[name, `Timestamped${name}`, interfaceType],
    ...[`Create${name}Payload`, `CreateTimestamped${name}Payload`],
  ]);
  return new Set([...ofRegisters, ...masks.map(({ name }) => name)]);
}

function compareRanks(a: Candidate, b: Candidate): number {
  return a.rank.map((part, index) => part - b.rank[index]).find((difference) => difference !== 0) ?? 0;
}

const layoutOf = ({ whoAmI, registers, masks }: DeviceDescription): string =>
  JSON.stringify([whoAmI, registers, masks], (key, value) =>
    key === 'description' ? undefined : key === 'kind' ? value.name : value,
  );

function inProject(
  project: Project,
  request: PackageRequest,
  files: readonly FoundFile[],
): DeviceDescription | undefined {
  const { cache } = project;
  const { namespace, names } = request;
  const candidates: Candidate[] = [];
  for (const { path, distance } of files) {
    const isInOwnFolder = same(basename(dirname(path)), namespace);
    if (!isInOwnFolder && !same(deviceOf(project, path), deviceNameIn(namespace))) continue;
    // Every recorded session holds a copy, which may be of any age.
    const isInLog = listingOf(dirname(path), cache).files.some((file) => /_\w+\.bin$/i.test(file));
    if (isInLog && candidates.length > 0) continue;
    const description = cache.remember(`device ${path}`, () => readDescription(path));
    const known = namesIn(description);
    const unknownCount = names.filter((name) => !known.has(name)).length;
    candidates.push({ path, description, rank: [Number(isInLog), unknownCount, distance, Number(!isInOwnFolder)] });
  }
  const [best, ...others] = candidates.sort(compareRanks);
  const rival = others.find(
    (other) => compareRanks(best, other) === 0 && layoutOf(other.description) !== layoutOf(best.description),
  );
  if (rival !== undefined) {
    const message = `${namespace} is taken from ${best.description.file}, but ${rival.description.file} is as near, and differs`;
    request.warn(new ShohinError('warning', message, { hint: 'put the right one nearer to the workflow' }));
  }
  if (best !== undefined) project.sourceFiles.add(best.path);
  return best?.description;
}

async function inPinnedPackage(
  project: Project,
  { namespace, assembly }: PackageRequest,
): Promise<DeviceDescription | undefined> {
  if (!project.usesEnvironment) return undefined;
  const { pinnedPackage } = await import('../../src/environment/includes/pinned-package.js');
  const pinned = await pinnedPackage(project, assembly === 'Extensions' ? namespace : assembly);
  const embedded = pinned?.workflows.get('device.yml')?.();
  return embedded && parseDescription(embedded.text, shownPath(embedded.file));
}

function whereToGet(project: Project, namespace: string, files: readonly FoundFile[]): string {
  const nameless = files.find(({ path }) => deviceOf(project, path) === undefined);
  const aside = nameless === undefined ? '' : ` (${shownPath(nameless.path)} has no line that reads device: NAME)`;
  const name = deviceNameIn(namespace);
  const repository = namespace.startsWith('Harp.')
    ? `github.com/harp-tech/device.${name.toLowerCase()}`
    : "the device's own repository";
  return (
    `no device.yml for the Harp device ${name} was found${aside}. It is usually at the top of ${repository}, in the ` +
    `${namespace} package, and in any log of the device; put it in the project, as devices/${namespace}/device.yml`
  );
}

function explainUnknown(request: PackageRequest, { name: device, file, registers }: DeviceDescription): void {
  for (const name of request.names) {
    const bare = name.replace(/^Create(?=.+Payload$)/, '').replace(/^Timestamped|Payload$/g, '');
    const register = registers.find((each) => each.name === bare);
    const hint = hintForName(
      bare,
      registers.map((each) => each.name),
    );
    request.explain(
      register === undefined
        ? `${file} does not describe it, and may be for another version of ${device}${hint?.startsWith('did') ? `; ${hint}` : ''}`
        : `only the C# in ${request.namespace} can convert the payload of ${bare}; use its address, ${register.address}`,
      name,
    );
  }
}

/** `isLikely`: the names alone suggest a Harp device, so that it is one even if no file describes it. */
export async function devicePackages(
  project: Project,
  request: PackageRequest,
  files: readonly FoundFile[],
  isLikely: boolean,
): Promise<OperatorPackage[]> {
  const { namespace, names } = request;
  const description =
    inProject(project, request, files) ?? (isLikely ? await inPinnedPackage(project, request) : undefined);
  if (description === undefined && !isLikely) return [];
  const { absentPackage, describedPackage } = await import('./device-package.js');
  if (description === undefined) {
    const advice = whereToGet(project, namespace, files);
    request.explain(advice);
    return [project.cache.remember(`absent device ${advice}`, () => absentPackage(request, advice))];
  }
  const found = project.cache.remember(`device ${namespace} ${description.file}`, () =>
    describedPackage(description, request),
  );
  const offered = new Set([...found.operators, ...found.types!].map(({ name }) => name));
  // A namespace of scripts or schemas may only happen to end in a device's name.
  if (!isLikely && !names.some((name) => offered.has(name))) return [];
  explainUnknown({ ...request, names: names.filter((name) => !offered.has(name)) }, description);
  return [found];
}
