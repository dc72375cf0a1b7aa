import { WorkflowError } from '../api/workflow-error.js';
import type { Compilation } from '../compiler/compile.js';
import { descendants, type Graph, type Node } from '../compiler/node.js';
import type { Missing } from '../compiler/report.js';
import { placePrefix } from '../support/errors.js';
import { formatProblem, printable, type Problem } from '../support/problem.js';
import { isDynamic } from '../dotnet/index.js';
import { linesByPackage } from './by-package.js';
import { outermost } from './selector.js';
import { inputsAmong, suggestReplacements } from './suggestions.js';

const MOST_LISTED = 12;

/** Throws for what keeps `part` from running, and returns the compilation without the faults that lie outside it. */
export function checkRunnable(compilation: Compilation, whole: Graph, part: Node | undefined): Compilation {
  const nodes = [...descendants(compilation.graph)].filter((node) => !node.disabled);
  const places = new Set(nodes.map(({ place }) => placePrefix(place)));
  const isInside = (problem: Problem): boolean =>
    places.has(placePrefix(problem)) ||
    problem.path.length === 0 ||
    (part?.path ?? []).every((label, depth) => problem.path[depth] === label);
  const errors = compilation.errors.filter(isInside).map((problem) => withTestingHint(problem, nodes));
  // A missing type is Dynamic, which a test can do with.
  const missing = compilation.missing
    .filter(({ kind }) => kind !== 'type')
    .map((each) => ({ ...each, uses: each.uses.filter((use) => places.has(placePrefix(use))) }))
    .filter(({ uses }) => uses.length > 0);
  if (errors.length === 0 && missing.length === 0) {
    return { ...compilation, errors, missing, warnings: compilation.warnings.filter(isInside) };
  }
  const error = new WorkflowError(errors, missing);
  if (missing.length > 0) {
    error.message = [...errors.map((each) => formatProblem(each)), ...describeMissing(missing, nodes, whole)].join(
      '\n',
    );
    // Some runners show the stack in place of the message, and it starts with the old one.
    Error.captureStackTrace(error, checkRunnable);
  }
  throw error;
}

function withTestingHint(problem: Problem, nodes: readonly Node[]): Problem {
  if (problem.code === 'unknown-subject' && !problem.hint?.startsWith('did you mean')) {
    return { ...problem, hint: 'if this file is a part that others include, give testWorkflow fragment: true' };
  }
  const node = nodes.find(({ place }) => placePrefix(place) === placePrefix(problem));
  const typed = (node && inputsAmong(nodes).get(node))?.find(
    ({ replacedLabel, outputType }) =>
      replacedLabel !== undefined && outputType !== undefined && !isDynamic(outputType),
  );
  if (typed === undefined) return problem;
  const hint = `the replacement for ${typed.label} gives ${typed.outputType!.name}; a function or { source: … } gives Dynamic values`;
  return { ...problem, hint };
}

function describeMissing(missing: readonly Missing[], nodes: readonly Node[], whole: Graph): string[] {
  const lacked = new Map(missing.flatMap((each) => each.uses.map((use) => [placePrefix(use), each] as const)));
  const lacking = nodes.filter(({ place }) => lacked.has(placePrefix(place)));
  const listed = outermost(lacking);
  const lacksOf = ({ place }: Node): Missing => lacked.get(placePrefix(place))!;
  const heading = `${listed.length === 1 ? '1 node needs' : `${listed.length} nodes need`} what shohin does not have:`;
  const reasons = [...new Set(listed.flatMap((node) => lacksOf(node).reason ?? []))].slice(0, MOST_LISTED);
  const lines =
    listed.length > MOST_LISTED
      ? linesByPackage(listed.map(lacksOf))
      : listed.map((node) => `  ${placePrefix(node.place)}${node.path.join(' > ')} (${lacksOf(node).name})`);
  const found = [heading, ...lines, ...reasons.map((reason) => `  note: ${printable(reason)}`)];
  const advice = 'With stubMissing: true, each gets a stand-in.';
  const entries = suggestReplacements(listed, [...descendants(whole)]);
  // A simulation does what no replacement that we could print would.
  if (entries.length > MOST_LISTED || listed.some(({ definition }) => definition?.simulation))
    return [...found, advice];
  return [...found, `${advice} Or choose your own:`, '  replace: {', ...entries.map((line) => `    ${line},`), '  }'];
}
