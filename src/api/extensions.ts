import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { OperatorPackage } from '../compiler/catalog.js';
import { isOperatorDefinition } from '../compiler/define-operator.js';
import type { Type } from '../dotnet/index.js';
import { findEnvironment } from '../environment/index.js';
import type { Project, ProviderFactory } from '../project/project.js';
import { npmProjectOf, operatorPackagesOf } from '../support/npm-packages.js';
import { respelled } from '../support/paths.js';
import { importExports, modulesAt } from './extension-modules.js';
import { extensionOperator } from './extension-operator.js';

// The operators and types that users bring in JavaScript.

/** From the API's `operators` and from `--lib`. */
export const givenExtensions: ProviderFactory = (project) => ({
  async initial() {
    const { operators = [], lib = [] } = project.settings;
    const modules = lib.flatMap((path) => modulesAt(resolve(path)));
    return [packageOf(project, operators.flat()), ...(await load(project, modules))];
  },
});

/** From the `Extensions` folder beside the workflow. */
export const extensionsBeside: ProviderFactory = (project) => ({
  async packages() {
    if (project.settings.extensions === false) return [];
    const folder = respelled(join(project.folder, 'Extensions'));
    return load(project, existsSync(folder) ? modulesAt(folder) : []);
  },
});

/** From npm packages of the environment, or of the project around the workflow. */
export const installedExtensions: ProviderFactory = (project) => ({
  async packages({ assembly }) {
    if (project.settings.extensions === false) return [];
    const { folder, usesEnvironment } = project;
    const homes = [usesEnvironment ? findEnvironment(folder) : undefined, npmProjectOf(folder)];
    const installed = homes.filter((home) => home !== undefined).flatMap(operatorPackagesOf);
    const found = installed.find(({ assemblies }) => assemblies.includes(assembly));
    return load(project, found === undefined ? [] : [found.module], assembly);
  },
});

/** Each module is run at most once for a workflow, and only if it is needed. */
async function load(project: Project, modules: readonly string[], assembly?: string): Promise<OperatorPackage[]> {
  const packages: OperatorPackage[] = [];
  for (const file of modules) {
    project.sourceFiles.add(file);
    const run = async (): Promise<OperatorPackage> => packageOf(project, await importExports(file), assembly);
    packages.push(await project.own.remember(`module ${file}`, run));
  }
  return packages;
}

const isType = (value: unknown): value is Type => typeof (value as Type | null)?.definition === 'string';

function packageOf(project: Project, exported: readonly unknown[], assembly = 'Extensions'): OperatorPackage {
  project.contributions.push(...exported.filter((value) => !isOperatorDefinition(value)));
  const operators = exported.filter(isOperatorDefinition).map(extensionOperator);
  return { assembly, namespace: undefined, operators, types: exported.filter(isType) };
}
