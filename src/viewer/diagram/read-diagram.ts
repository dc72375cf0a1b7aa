import { prepare, type SourceSettings } from '../../api/prepare.js';
import { WorkflowError } from '../../api/workflow-error.js';
import { Report } from '../../compiler/report.js';
import { LimitReached, Resolver } from '../../compiler/resolve.js';
import { problemInFile } from '../../support/problem.js';
import type { Diagram } from '../drawing/diagram.js';
import { diagramOf } from './from-workflow.js';

/** A workflow need not build to be drawn. It is refused only if a part of it cannot be read, and would be left out. */
export async function readDiagram(file: string, settings: SourceSettings): Promise<Diagram> {
  const { document, sources } = await prepare(file, { ...settings, forCheck: true });
  const faults = [document, ...sources.includedDocuments].flatMap((each) =>
    each.faults.map((fault) => problemInFile(each.file, fault)),
  );
  if (faults.length > 0) throw new WorkflowError(faults);
  const report = new Report();
  try {
    const graph = new Resolver(sources, report).resolve(document);
    return diagramOf({ document, graph });
  } catch (error) {
    throw error instanceof LimitReached ? new WorkflowError(report.errors.slice(-1)) : error;
  }
}
