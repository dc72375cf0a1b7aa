import { prepare, SharedReading, type Prepared, type SourceSettings } from '../../api/prepare.js';
import { WorkflowError } from '../../api/workflow-error.js';
import { embeddedPath, enabledNodes, type Included } from '../../compiler/sources.js';
import type { Problem } from '../../support/problem.js';

export interface SurveyedInclude {
  readonly written: string;
  /** Undefined for a plain file. */
  readonly embedded: { readonly assembly: string; readonly resource: string } | undefined;
  readonly outcome: Included;
}

export type Surveyed = { readonly file: string } & (
  | { readonly problem: Problem }
  | {
      readonly prepared: Prepared;
      readonly assemblies: readonly string[];
      readonly includes: readonly SurveyedInclude[];
    }
);

/** The assemblies and the includes that each workflow uses, at any depth. No extension's code runs. */
export async function survey(files: readonly string[], settings: SourceSettings): Promise<Surveyed[]> {
  const shared = new SharedReading();
  const surveyed: Surveyed[] = [];
  for (const file of files) {
    try {
      const prepared = await prepare(file, { ...settings, extensions: false }, shared);
      surveyed.push({ file, prepared, ...usesOf(prepared) });
    } catch (error) {
      if (!(error instanceof WorkflowError)) throw error;
      surveyed.push({ file, problem: error.problems[0] });
    }
  }
  return surveyed;
}

function usesOf({ document, sources }: Prepared): { assemblies: string[]; includes: SurveyedInclude[] } {
  const assemblies = new Set<string>();
  const paths = new Set<string>();
  for (const { graph } of new Set([document, ...sources.includedDocuments])) {
    for (const { type, element } of enabledNodes(graph)) {
      if (type === undefined) continue;
      assemblies.add(type.assembly);
      const role = sources.catalog.findOperator(type)?.role;
      const path = role?.kind === 'include' ? element.attributes.get(role.pathProperty) : undefined;
      if (path) paths.add(path);
    }
  }
  const includes = [...paths].map((written) => ({
    written,
    embedded: embeddedPath(written),
    outcome: sources.included(written),
  }));
  return { assemblies: [...assemblies], includes };
}
