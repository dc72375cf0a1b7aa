import type { Prepared } from '../../api/prepare.js';
import { describeProperties, type WorkflowProperty } from '../../api/workflow.js';
import { WorkflowError } from '../../api/workflow-error.js';
import { compile } from '../../compiler/compile.js';
import { showValue } from '../../dotnet/show-value.js';

function describeProperty({ name, type, value, description }: WorkflowProperty): string {
  const members = type.traits.enumeration?.members.map(([member]) => member) ?? [];
  const choices = members.length > 0 && members.length <= 8 ? members.join('|') : type.name;
  const shown = showValue(type, value);
  const heading = `  -p ${name}=<${choices}>${shown === '' ? '' : `  (now ${shown})`}`;
  return description === '' ? heading : `${heading}\n      ${description}`;
}

/** A workflow's description and properties. It need not be one that can run here. */
export function describeWorkflow({ document, sources }: Prepared): string {
  const { graph, errors } = compile(document, sources);
  if (graph.nodes.length === 0 && errors.length > 0) throw new WorkflowError(errors);
  const properties = describeProperties(graph).map(describeProperty);
  const parts = [
    `usage: run-workflow ${document.file} [-p Name=Value]… [options]`,
    document.description?.trim(),
    properties.length === 0 ? 'It has no externalized properties.' : `Properties:\n${properties.join('\n')}`,
    'For the options, see run-workflow --help.',
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
