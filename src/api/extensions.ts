import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { OperatorPackage, PackageSource } from '../compiler/catalog.js';
import { isOperatorDefinition } from '../compiler/define-operator.js';
import { npmProjectOf, operatorPackagesOf } from '../support/npm-packages.js';
import { respelled } from '../support/paths.js';
import type { Type } from '../dotnet/index.js';
import { importExports, modulesAt } from './extension-modules.js';
import { extensionOperator } from './extension-operator.js';

const isType = (value: unknown): value is Type => typeof (value as Type | null)?.definition === 'string';

/** The operators and types that users bring. Each module is run at most once for a workflow, and only if it is needed. */
export class Extensions {
  /** What the loaded modules export besides operators. */
  readonly otherExports: unknown[] = [];
  private readonly loaded = new Map<string, Promise<OperatorPackage>>();

  constructor(
    private readonly folder: string,
    private readonly environment: string | undefined,
  ) {}

  /** From the API's `operators` and from `--lib`. They come before the standard ones. */
  async given(operators: readonly unknown[], lib: readonly string[]): Promise<OperatorPackage[]> {
    const modules = lib.flatMap((path) => modulesAt(resolve(path)));
    return [this.packageOf(operators.flat(), undefined), ...(await this.load(modules, undefined))];
  }

  /** From the `Extensions` folder beside the workflow. */
  readonly beside: PackageSource = () => {
    const folder = respelled(join(this.folder, 'Extensions'));
    return this.load(existsSync(folder) ? modulesAt(folder) : [], undefined);
  };

  /** From npm packages of the environment, or of the project around the workflow. */
  readonly installed: PackageSource = ({ assembly }) => {
    const projects = [this.environment, npmProjectOf(this.folder)].filter((folder) => folder !== undefined);
    const provider = projects.flatMap(operatorPackagesOf).find(({ assemblies }) => assemblies.includes(assembly));
    return this.load(provider === undefined ? [] : [provider.module], assembly);
  };

  private async load(modules: readonly string[], assembly: string | undefined): Promise<OperatorPackage[]> {
    const packages: OperatorPackage[] = [];
    for (const file of modules) {
      if (!this.loaded.has(file))
        this.loaded.set(
          file,
          importExports(file).then((all) => this.packageOf(all, assembly)),
        );
      packages.push(await this.loaded.get(file)!);
    }
    return packages;
  }

  private packageOf(exported: readonly unknown[], assembly: string | undefined): OperatorPackage {
    this.otherExports.push(...exported.filter((value) => !isOperatorDefinition(value)));
    const operators = exported.filter(isOperatorDefinition).map(extensionOperator);
    return { assembly: assembly ?? 'Extensions', namespace: undefined, operators, types: exported.filter(isType) };
  }
}
