import { dirname, relative } from 'node:path';
import { allStandardPackages } from '../../../operators/index.js';
import { workflowFilesAt } from '../../api/check.js';
import type { SourceSettings } from '../../api/prepare.js';
import { compile } from '../../compiler/compile.js';
import {
  bonsaiConfigIn,
  findBonsaiConfig,
  packageWith,
  readBonsaiConfig,
} from '../../environment/bonsai/bonsai-config.js';
import { readPackageSources } from '../../environment/bonsai/nuget-config.js';
import { findEnvironment } from '../../environment/find.js';
import { isInside } from '../../support/paths.js';
import type { Difference } from '../../environment/npm/differences.js';
import { stateOf, type PackageState } from '../../environment/state.js';
import { causeOf } from '../../support/errors.js';
import { hasSnapshot } from './locate.js';
import { survey, type Surveyed } from './survey.js';

export interface BonsaiPackage {
  readonly id: string;
  readonly version: string;
  /** `shohin`, an npm package's name, or null for nothing. */
  readonly providedBy: string | null;
  /** True if Bonsai looks for no operators in it. */
  readonly isLibrary: boolean;
}

export interface Need {
  readonly assembly: string;
  /** `shohin`, an npm package's name, `schemas`, `workflows` for includes that were found, or null for nothing. */
  readonly providedBy: string | null;
  /** The operators, types and includes of it that the workflow uses and cannot have. */
  readonly missing: readonly string[];
}

export interface WorkflowNeeds {
  /** From the folder around the environment. */
  readonly file: string;
  readonly needs: readonly Need[];
  readonly errors: readonly string[];
}

export interface Status {
  readonly folder: string;
  readonly hasSnapshot: boolean;
  readonly upToDate: boolean;
  readonly packages: readonly PackageState[];
  readonly differences: readonly Difference[];
  readonly sources: readonly { readonly name: string; readonly location: string }[];
  readonly bonsai: { readonly config: string; readonly packages: readonly BonsaiPackage[] } | null;
  readonly workflows: readonly WorkflowNeeds[];
}

/** Bonsai's own programs, whose place shohin takes. */
const LAUNCHERS = ['Bonsai', 'Bonsai32', 'Bonsai.Player'];

/** Who provides each assembly, by its name in lower case. */
type Providers = ReadonlyMap<string, string>;

export async function statusOf(folder: string, settings: SourceSettings): Promise<Status> {
  const { packages, differences } = hasSnapshot(folder) ? await stateOf(folder) : { packages: [], differences: [] };
  const ours = [...LAUNCHERS, ...(await allStandardPackages()).map(({ assembly }) => assembly)];
  const providers = new Map(
    [{ name: 'shohin', assemblies: ours }, ...packages].flatMap(({ name, assemblies }) =>
      assemblies.map((assembly) => [assembly.toLowerCase(), name] as const),
    ),
  );
  const project = dirname(folder);
  const config = bonsaiConfigIn(folder) ?? findBonsaiConfig(project);
  const bonsai = config === undefined ? null : { config, packages: bonsaiPackages(config, providers) };
  const { folders, feeds } = readPackageSources(folder, 'fetching');
  const isServed = (file: string): boolean => isInside(dirname(findEnvironment(dirname(file)) ?? folder), project);
  const workflows = await survey(workflowFilesAt(project).filter(isServed), settings);
  return {
    folder,
    hasSnapshot: hasSnapshot(folder),
    upToDate: differences.length === 0,
    packages,
    differences,
    sources: [
      ...folders.map(({ name, folder: location }) => ({ name, location })),
      ...feeds.map(({ name, url }) => ({ name, location: url.origin })),
    ],
    bonsai,
    workflows: workflows.map((each) => ({ file: relative(project, each.file), ...needsOf(each, providers) })),
  };
}

function bonsaiPackages(file: string, providers: Providers): BonsaiPackage[] {
  const config = readBonsaiConfig(file);
  const located = [...config.locations.keys()].map((assembly) => ({ assembly, owner: packageWith(config, assembly) }));
  return config.packages.map((identity) => {
    const owned = located.filter(({ owner }) => owner === identity).map(({ assembly }) => assembly);
    const assemblies = [identity.id.toLowerCase(), ...owned];
    return {
      ...identity,
      providedBy: assemblies.map((assembly) => providers.get(assembly)).find(Boolean) ?? null,
      isLibrary: config.references.size > 0 && !assemblies.some((assembly) => config.references.has(assembly)),
    };
  });
}

function needsOf(surveyed: Surveyed, providers: Providers): Omit<WorkflowNeeds, 'file'> {
  if ('problem' in surveyed)
    return { needs: [], errors: [`line ${surveyed.problem.line}: ${surveyed.problem.message}`] };
  const { prepared, assemblies, includes } = surveyed;
  const { missing } = compile(prepared.document, prepared.sources);
  const included = includes.flatMap(({ embedded }) => embedded?.assembly ?? []);
  const all = new Set([...assemblies, ...included, ...missing.map((each) => each.package)]);
  const needs = [...all].sort().map((assembly): Need => {
    const provider = providers.get(assembly.toLowerCase());
    // An operator package's code is not run here, so its word is taken for its operators.
    const isTrusted = provider !== undefined && provider !== 'shohin';
    const lacking = missing.filter((each) => each.package === assembly && !(isTrusted && each.kind !== 'include'));
    const other = assemblies.includes(assembly) ? 'schemas' : 'workflows';
    return {
      assembly,
      providedBy: provider ?? (lacking.length === 0 ? other : null),
      missing: lacking.map(({ name }) => name),
    };
  });
  const errors = includes.flatMap(({ written, outcome }) =>
    'fault' in outcome ? `${written}: ${causeOf(outcome.fault)}` : [],
  );
  return { needs, errors };
}
