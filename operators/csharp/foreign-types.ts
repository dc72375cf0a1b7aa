// The types that scripts use from packages, schemas and devices.
import type { OperatorPackage, PackageRequest } from '../../src/compiler/index.js';
import type { ScriptFile } from '../../src/csharp/symbols/program.js';
import type { ForeignTypes } from '../../src/dotnet/framework/index.js';
import type { Type } from '../../src/dotnet/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { ASSEMBLY, type Sources } from './sources.js';

/** The framework has all that we have of these. */
const NOT_IN_PACKAGES =
  /^(|System(\..*)?|Microsoft\..*|Bonsai(\.Reactive|\.Expressions)?|OpenTK|Newtonsoft\..*|YamlDotNet\..*)$/;

const PACKAGE_ROOTS = /^(Bonsai|Harp|OpenCV|MathNet)\./;

function namespacesIn({ syntax }: ScriptFile, generated: ReadonlySet<string>): string[] {
  const homes = [...syntax.dottedNames].map((name) => name.slice(0, name.lastIndexOf('.')));
  const aliased = syntax.namespaces
    .flatMap(({ aliases }) => [...aliases.values()])
    .flatMap((type) => (type.kind === 'named' ? type.parts.map(({ name }) => name).join('.') : []));
  return [
    ...syntax.namespaces.flatMap(({ name, usings }) => [name, ...usings]),
    ...aliased,
    // A dotted name is far more often a chain of members than a namespace.
    ...homes.filter(
      (home) => generated.has(home) || PACKAGE_ROOTS.test(home) || /^([A-Z]\w*\.){2,}[A-Z]\w*$/.test(home),
    ),
  ];
}

const partialNamesIn = ({ syntax }: ScriptFile, namespace: string): string[] =>
  syntax.types
    .filter((each) => each.namespace.name === namespace && each.declaration.modifiers.has('partial'))
    .map(({ declaration }) => declaration.name);

export async function findForeignTypes(
  files: readonly ScriptFile[],
  sources: Sources,
  request: PackageRequest,
): Promise<ForeignTypes> {
  const generated = new Set([request.namespace, ...sources.generated().keys()]);
  const users = new Map<string, ScriptFile[]>();
  for (const file of files)
    for (const name of new Set(namespacesIn(file, generated))) users.set(name, [...(users.get(name) ?? []), file]);

  const types = new Map<string, (args: readonly Type[]) => Type>();
  const ask = async (namespace: string, names: readonly string[]): Promise<boolean> => {
    const assembly = PACKAGE_ROOTS.test(namespace) && !generated.has(namespace) ? namespace : ASSEMBLY;
    // The fault of a schema or a device.yml is reported where a workflow uses it. Here its types are only missing.
    const packages = await request
      .askOthers({ namespace, assembly, names })
      .catch((error: unknown): OperatorPackage[] => {
        if (error instanceof ShohinError) return [];
        throw error;
      });
    for (const each of packages.toReversed()) {
      for (const type of each.types ?? []) types.set(type.definition, () => type);
      for (const [name, make] of Object.entries(each.genericTypes ?? {})) types.set(name, make);
    }
    return packages.some((each) => each.namespace === namespace);
  };
  for (const [namespace, using] of users) {
    if (NOT_IN_PACKAGES.test(namespace)) continue;
    const words = new Set(using.flatMap(({ syntax }) => [...syntax.words].filter((word) => /^[A-Z]/.test(word))));
    const extended = using.flatMap((file) => partialNamesIn(file, namespace));
    const written = (sources.generated().get(namespace) ?? []).filter(
      (name) => !/^(Des|S)erialize(To|From)/.test(name),
    );
    // A schema that is not named after its namespace is known by the classes that it gives.
    for (const names of [written, [...words], extended]) if (names.length > 0 && (await ask(namespace, names))) break;
  }
  return (fullName, args) => {
    const type = types.get(fullName)?.(args);
    return type?.args.length === args.length ? type : undefined;
  };
}
