import { causeOf, ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { absolutePath, ADDRESS, WINDOWS_DRIVE } from '../support/paths.js';
import { fromJavaScript, parseText } from '../dotnet/index.js';
import { exposedNames, findExposed, isSettable, type Exposed, type Target } from './externalized.js';
import type { Graph } from './node.js';
import { asHeld } from './property.js';

/** A value for one property of one node. */
export interface Setting extends Target {
  readonly value: unknown;
}

function findProperty(graph: Graph, dottedName: string): Exposed {
  const unknown = (cause: string, hint?: string): ShohinError => new ShohinError('unknown-property', cause, { hint });
  let inner = graph;
  const parts = findExposed(graph, dottedName) === undefined ? dottedName.split('.') : [dottedName];
  const name = parts.pop()!;
  for (const part of parts) {
    const groups = inner.nodes.filter((node) => node.graph !== undefined);
    const named = groups.filter((node) => node.label === part);
    if (named.length > 1) throw unknown(`cannot set ${dottedName}: more than one group is named ${part}`);
    const labels = groups.map((node) => node.label);
    if (named.length === 0)
      throw unknown(`cannot set ${dottedName}: no group is named ${part}`, hintForName(part, labels));
    inner = named[0].graph!;
  }
  const exposed = findExposed(inner, name);
  if (exposed === undefined) {
    const hint = hintForName(name, exposedNames(inner)) ?? 'only externalized properties can be set, and it has none';
    throw unknown(`the workflow has no property ${dottedName}`, hint);
  }
  if (!isSettable(exposed)) throw unknown(`cannot set ${dottedName}: it leads to properties of different types`);
  return exposed;
}

function valueFor({ property }: Target, given: unknown, pathsFrom: string | undefined): unknown {
  if (typeof given !== 'string' || property.type.kind === 'dynamic') return fromJavaScript(property.type, given);
  if (property.parse !== undefined) return property.parse(given);
  const isRelativePath = property.path === true && given !== '' && !WINDOWS_DRIVE.test(given) && !ADDRESS.test(given);
  return parseText(property.type, isRelativePath && pathsFrom !== undefined ? absolutePath(pathsFrom, given) : given);
}

/**
 * What setting a workflow's property comes to. Text is read as Bonsai reads `-p`. With `pathsFrom`, a relative path
 * starts there, and not at the workflow's folder.
 */
export function settingsFor(graph: Graph, name: string, given: unknown, pathsFrom?: string): Setting[] {
  return findProperty(graph, name).targets.flatMap((target) => {
    try {
      const { node, property } = target;
      const value = asHeld(property, valueFor(target, given, pathsFrom));
      const implied = Object.entries(property.implies?.(value) ?? {});
      return [
        { ...target, value },
        ...implied.map(([name, value]) => ({ node, name, property: node.properties[name], value })),
      ];
    } catch (error) {
      const hint = error instanceof ShohinError ? error.hint : undefined;
      throw new ShohinError('bad-value', `cannot set ${name}: ${causeOf(error)}`, { hint });
    }
  });
}

/** Where a property is, for one that exists. */
export function targetsOfProperty(graph: Graph, name: string): readonly Target[] {
  return findProperty(graph, name).targets;
}
