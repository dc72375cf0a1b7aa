import { Chain } from '../runtime/chain.js';
import type { Apply } from '../runtime/fused.js';
import type { PropertyValues, Step } from '../runtime/plan.js';
import { never } from '../runtime/sequences.js';
import { keepingAlive } from '../runtime/sources.js';
import { operatorStep, type Create } from '../runtime/steps.js';
import { ShohinError } from '../support/errors.js';
import { isAssignable, isDynamic, mayBeAssignable, Types, type Type } from '../dotnet/index.js';
import type { Build } from './build-graph.js';
import type { Implementation, OperatorDefinition } from './define-operator.js';
import type { Node } from './node.js';
import { NodeBuilder } from './node-builder.js';
import type { Scope } from './scope.js';

export interface Input {
  readonly step: Step;
  readonly from: Node;
}

/** Stands in for a node that is missing or at fault, so that the nodes after it can still be checked. */
export function unknownStep(): Step {
  return { type: Types.Dynamic, depth: 0, instantiate: never };
}

/** The node's output, or undefined if it gives no sequence. `given` is what an input node stands for. */
export function buildNode(
  build: Build,
  node: Node,
  inputs: readonly Input[],
  scope: Scope,
  given: Step | undefined,
): Step | undefined {
  const builder = new NodeBuilder(
    build,
    node,
    inputs.map(({ step }) => step),
    scope,
  );
  const { definition } = node;
  try {
    if (definition !== undefined && !(node.isOpaque && node.sharesScope)) {
      checkInputCount(node, definition, inputs.length);
      return structuralStep(node, builder, given, () => operatorStepOf(node, definition, builder));
    }
  } catch (error) {
    build.report.error(node.place, withInputHint(error, inputs));
    if (node.role?.kind === 'declares-subject' && node.namedSubject !== '') scope.assume(node.namedSubject);
  }
  builder.checkInside();
  return unknownStep();
}

function structuralStep(
  node: Node,
  builder: NodeBuilder,
  given: Step | undefined,
  otherwise: () => Step | undefined,
): Step | undefined {
  switch (node.role?.kind) {
    case 'attachment':
    case 'output':
      return builder.steps[0];
    case 'group':
    case 'include':
      return node.graph === undefined ? builder.steps[0] : builder.inline(node.graph);
    case 'input':
      return given === undefined ? otherwise() : checkedInput(given, builder.typeArgument(0), builder);
    default:
      return otherwise();
  }
}

function checkedInput(given: Step, declared: Type | undefined, builder: NodeBuilder): Step {
  if (declared === undefined || isDynamic(declared) || isAssignable(given.type, declared)) return given;
  if (mayBeAssignable(given.type, declared)) return builder.converted(given, declared) ?? given;
  if (declared.kind === 'object') return given;
  throw new ShohinError('type-mismatch', `this input is declared as ${declared.name}, but is given ${given.type.name}`);
}

function operatorStepOf(node: Node, definition: OperatorDefinition, builder: NodeBuilder): Step | undefined {
  definition.accepts?.slice(0, builder.steps.length).forEach((type, index) => builder.convertInput(index, type));
  const implementation:
    (Omit<Implementation<PropertyValues>, 'output'> & Pick<OperatorDefinition, 'output'>) | undefined =
    definition.build === undefined ? definition : definition.build(builder);
  if (implementation === undefined) return undefined;

  const { output = definition.output, create, transform, filter } = implementation;
  const { steps } = builder;
  const type = (typeof output === 'function' ? output(builder.inputs) : output) ?? steps[0]?.type ?? Types.Dynamic;
  const apply = transform ?? filter;
  if (apply !== undefined) return new Chain(steps[0], { node, apply: apply as Apply, filters: apply === filter }, type);
  const live: Create = (sources, properties, run, frame) => keepingAlive(run, create!(sources, properties, run, frame));
  return operatorStep(
    node,
    type,
    builder.inputsGoInside ? [] : steps,
    definition.live ? live : create!,
    builder.nestedDepth,
  );
}

function checkInputCount(node: Node, definition: OperatorDefinition, count: number): void {
  const least = definition.inputs[0];
  let most = definition.inputs[1];
  // A workflow that takes any number takes as many as it has input nodes.
  if (most === Infinity && node.graph !== undefined) {
    most = node.graph.nodes.filter((inner) => inner.role?.kind === 'input').length;
  }
  if (count >= least && count <= most) return;
  const bound = count < least ? least : most;
  const qualifier = least === most ? '' : count < least ? 'at least ' : 'at most ';
  const wanted = bound === 0 ? 'no input' : `${qualifier}${bound} input${bound === 1 ? '' : 's'}`;
  throw new ShohinError('input-count', `${node.typeName} takes ${wanted}, but has ${count === 0 ? 'none' : count}`);
}

function withInputHint(error: unknown, inputs: readonly Input[]): unknown {
  if (!(error instanceof ShohinError) || error.hint !== undefined || inputs.length === 0) return error;
  if (error.code === 'missing-member') return error;
  const origins = inputs
    .slice(0, 4)
    .map(({ from }, at) => `input ${at + 1} comes from ${from.label} (line ${from.source.line})`);
  return new ShohinError(error.code, error.message, { ...error, hint: origins.join('; ') });
}
