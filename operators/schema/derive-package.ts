import type { OperatorPackage, PackageRequest } from '../../src/compiler/index.js';
import { DerivedTypes } from '../../src/schema/objects/derived-types.js';
import { isClassExtension } from '../../src/schema/objects/extend-class.js';
import type { ClassExtension } from '../../src/schema/objects/extend-class.js';
import { ShohinError } from '../../src/support/errors.js';
import { nearestName } from '../../src/support/nearest.js';
import type { Type } from '../../src/dotnet/index.js';
import { createOperator } from './create.js';
import { SchemaFinder } from './find-schema.js';
import { ScriptedClasses } from '../../src/schema/objects/scripted-classes.js';
import { hasPartialClass } from './hand-written.js';
import type { SchemaSearch } from './index.js';
import type { SchemaLibrary } from './library.js';
import { matchOperator } from './match.js';
import { serializerOperators } from './serializers.js';

/** Finds an extension's faults now, and not when a workflow first happens to use what it adds. */
function checkExtension({ name }: ClassExtension, types: DerivedTypes, warn: PackageRequest['warn']): void {
  const prefix = `${types.namespace}.`;
  const ownName = name.startsWith(prefix) ? name.slice(prefix.length) : name;
  const traits = types.typeNamed(ownName)?.traits;
  if (traits) return [traits.members, traits.methods, traits.operators].forEach((resolve) => resolve?.());
  // It may be meant for another schema, so only a near miss is worth a word.
  const nearest = nearestName(ownName, types.models.keys());
  if (nearest === undefined) return;
  const message = `an extension adds to ${name}, which ${types.namespace} does not have`;
  warn(new ShohinError('bad-extension', message, { hint: `did you mean ${nearest}?` }));
}

export function derivePackage(
  path: string,
  request: PackageRequest,
  search: SchemaSearch,
  library: SchemaLibrary,
): OperatorPackage {
  const { namespace, assembly } = request;
  const extensions = search.project.contributions.filter(isClassExtension);
  const derived = new Map<string, DerivedTypes>();

  const typesOf = (file: string, home: string): DerivedTypes => {
    search.project.sourceFiles.add(file);
    const key = `${home} ${file}`;
    if (!derived.has(key))
      derived.set(
        key,
        new DerivedTypes(library.model(file), home, {
          extensions,
          foreignType,
          scripted: search.project.contributions.find((each) => each instanceof ScriptedClasses),
          hasPartialClass: (...type) => hasPartialClass(search.project, ...type),
        }),
      );
    return derived.get(key)!;
  };

  const foreignType = (home: string, name: string): Type | undefined => {
    const finder = new SchemaFinder(
      { namespace: home, assembly, names: [name] },
      search.project,
      search.schemas,
      library,
    );
    const file = finder.find({ byOverlap: false });
    return file === undefined ? undefined : typesOf(file, home).typeNamed(name);
  };

  const types = typesOf(path, namespace);
  for (const extension of extensions) checkExtension(extension, types, request.warn);
  const { classModels } = types;
  return {
    namespace,
    assembly,
    operators: [
      ...classModels.map((model) => createOperator(model, types, search)),
      ...classModels.filter(({ tagKey }) => tagKey !== undefined).map((model) => matchOperator(model, types)),
      ...serializerOperators(types, search),
    ],
    // As functions, so that only the types that the workflow names are made.
    genericTypes: Object.fromEntries(
      Array.from(types.models, ([name, model]) => [`${namespace}.${name}`, () => types.typeOf(model)]),
    ),
  };
}
