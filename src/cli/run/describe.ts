import type { Prepared } from '../../api/prepare.js';
import { describeProperties, type WorkflowProperty } from '../../api/workflow.js';
import { WorkflowError } from '../../api/workflow-error.js';
import { compile } from '../../compiler/compile.js';
import { allExposed, type Target } from '../../compiler/externalized.js';
import type { Graph } from '../../compiler/node.js';
import { showValue } from '../../dotnet/show-value.js';

function describeProperty({ name, type, value, description }: WorkflowProperty): string {
  const members = type.traits.enumeration?.members.map(([member]) => member) ?? [];
  const choices = members.length > 0 && members.length <= 8 ? members.join('|') : type.name;
  const shown = showValue(type, value);
  const heading = `  -p ${name}=<${choices}>${shown === '' ? '' : `  (now ${shown})`}`;
  return description === '' ? heading : `${heading}\n      ${description}`;
}

/** With those of its groups and includes, by the dotted names that `-p` takes. One that is passed up is listed once. */
function propertiesAtEveryDepth(graph: Graph, passedUp: ReadonlySet<string> = new Set()): WorkflowProperty[] {
  const keyOf = ({ node, name }: Target): string => `${node.id} ${name}`;
  const exposed = allExposed(graph);
  const own = describeProperties(graph).filter(
    (_, at) => !exposed[at].targets.some((each) => passedUp.has(keyOf(each))),
  );
  const listed = new Set([...passedUp, ...exposed.flatMap(({ targets }) => targets.map(keyOf))]);
  const groups = graph.nodes.filter((node) => node.graph !== undefined);
  const labels = groups.map(({ label }) => label);
  // Two groups of one name cannot be told apart, so nothing in them can be set.
  const reachable = groups.filter(
    ({ label }) => labels.indexOf(label) === labels.lastIndexOf(label) && !label.includes('.'),
  );
  const inner = reachable.flatMap(({ label, graph: inside }) =>
    propertiesAtEveryDepth(inside!, listed).map((property) => ({ ...property, name: `${label}.${property.name}` })),
  );
  return [...own, ...inner];
}

/** A workflow's description and properties. It need not be one that can run here. */
export function describeWorkflow({ document, sources }: Prepared): string {
  const { graph, errors } = compile(document, sources);
  if (graph.nodes.length === 0 && errors.length > 0) throw new WorkflowError(errors);
  const properties = propertiesAtEveryDepth(graph).map(describeProperty);
  const parts = [
    `usage: run-workflow ${document.file} [-p Name=Value]… [options]`,
    document.description?.trim(),
    properties.length === 0 ? 'It has no externalized properties.' : `Properties:\n${properties.join('\n')}`,
    'For the options, see run-workflow --help.',
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
