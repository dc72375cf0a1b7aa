import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { childrenOf, type XmlElement } from '../../document/xml.js';
import { respelled } from '../../support/paths.js';
import { foldersUpFrom } from '../../support/project-root.js';
import { namedEnvironment } from '../find.js';
import { isFolder, sameName } from '../folders.js';
import { BONSAI_CONFIG, ENVIRONMENT } from '../layout.js';
import { configFault, readConfigFile, requiredAttribute } from './config-file.js';
import { isPackageNamed, normalVersion, type PackageIdentity } from './nuget-package.js';

/** Bonsai's own snapshot. We never write it. */
export interface BonsaiConfig {
  readonly folder: string;
  readonly packages: readonly PackageIdentity[];
  /** The assemblies in which Bonsai looks for operators, in lower case. */
  readonly references: ReadonlySet<string>;
  /** The path of each assembly as it is written, by its name in lower case. */
  readonly locations: ReadonlyMap<string, string>;
}

/** From the least to the most preferred. */
const ARCHITECTURES = ['X86', 'Amd64', 'MSIL'];

export function bonsaiConfigIn(environment: string): string | undefined {
  const file = isFolder(environment) ? respelled(join(environment, BONSAI_CONFIG)) : undefined;
  return file !== undefined && existsSync(file) ? file : undefined;
}

export function findBonsaiConfig(folder: string): string | undefined {
  const environments = [namedEnvironment(), ...foldersUpFrom(folder).map((above) => join(above, ENVIRONMENT))];
  return environments.map((each) => each && bonsaiConfigIn(each)).find((file) => file !== undefined);
}

export function readBonsaiConfig(file: string): BonsaiConfig {
  const root = readConfigFile(file, 'PackageConfiguration');
  const all = (name: string): XmlElement[] => childrenOf(root, `${name}s`).flatMap((list) => childrenOf(list, name));
  const assemblyOf = (element: XmlElement): string => requiredAttribute(file, element, 'assemblyName').toLowerCase();
  const rank = ({ attributes }: XmlElement): number => ARCHITECTURES.indexOf(attributes.get('processorArchitecture')!);

  const packages: PackageIdentity[] = [];
  for (const element of all('Package')) {
    const [id, version] = ['id', 'version'].map((name) => requiredAttribute(file, element, name));
    if (!/^[\p{L}\d_][\p{L}\d_.-]*$/u.test(id)) throw configFault(file, element, `"${id}" is not a package's id`);
    if (normalVersion(version) === undefined) throw configFault(file, element, `"${version}" is not a version`);
    if (packages.some((other) => sameName(other.id, id))) throw configFault(file, element, `${id} is listed twice`);
    packages.push({ id, version });
  }
  return {
    folder: dirname(file),
    packages,
    references: new Set(all('AssemblyReference').map(assemblyOf)),
    locations: new Map(
      all('AssemblyLocation')
        .sort((a, b) => rank(a) - rank(b))
        .map((element) => [assemblyOf(element), requiredAttribute(file, element, 'location')]),
    ),
  };
}

/** The package in whose folder the assembly is located, or else the one of the same name. */
export function packageWith({ packages, locations }: BonsaiConfig, assembly: string): PackageIdentity | undefined {
  const folders = locations.get(assembly.toLowerCase())?.split(/[\\/]/) ?? [];
  return (
    packages.find((identity) => folders.some((folder) => isPackageNamed(folder, identity))) ??
    packages.find(({ id }) => sameName(id, assembly))
  );
}
