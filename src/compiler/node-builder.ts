import type { XmlElement } from '../document/xml.js';
import { Chain } from '../runtime/chain.js';
import type { OperatorContext } from '../runtime/context.js';
import type { NodeRun } from '../runtime/node-run.js';
import type { PropertyValues, Step, SubjectSlot } from '../runtime/plan.js';
import { Parameter, scopedStep } from '../runtime/steps.js';
import type { SubjectLike } from '../runtime/subjects.js';
import { ShohinError } from '../support/errors.js';
import { explicitConverter, identity, Types, type Type } from '../dotnet/index.js';
import type { Build } from './build-graph.js';
import type { NestedWorkflow, NodeBuild } from './define-operator.js';
import type { Graph, Node } from './node.js';
import type { Property } from './property.js';
import { Scope } from './scope.js';

/** What an operator's `build` sees of its node. */
export class NodeBuilder implements NodeBuild<PropertyValues> {
  nestedDepth = 0;
  /** Whether the nested workflow subscribes to the node's inputs itself. */
  inputsGoInside = false;
  private builtInside = false;

  constructor(
    private readonly build: Build,
    private readonly node: Node,
    readonly steps: Step[],
    private readonly scope: Scope,
  ) {}

  get inputs(): Type[] {
    return this.steps.map(({ type }) => type);
  }

  get properties(): PropertyValues {
    const { values, readAtBuild } = this.node;
    return new Proxy(values, { get: (_, name: string) => (readAtBuild.add(name), values[name]) });
  }

  get element(): XmlElement {
    return this.node.xml.element;
  }

  get typeArgumentCount(): number {
    return this.node.xml.typeArgumentCount;
  }

  typeArgument(index: number): Type | undefined {
    return this.node.xml.typeArgument(index);
  }

  mappedType(child: string): Type | undefined {
    return this.node.xml.mappedType(child);
  }

  heldProperty(child: string, name: string): Property | undefined {
    return this.node.xml.heldProperty(child, name);
  }

  savedBefore(release: string): boolean {
    return this.node.savedBefore(release);
  }

  shared<Value>(key: object, create: () => Value): Value {
    const { shared } = this.build;
    if (!shared.has(key)) shared.set(key, create());
    return shared.get(key) as Value;
  }

  warn(message: string, hint?: string): void {
    this.build.report.warning(this.node.place, new ShohinError('warning', message, { hint }));
  }

  convertInput(index: number, type: Type): void {
    const step = this.converted(this.steps[index], type);
    if (step === undefined) {
      const input = this.steps.length > 1 ? `input ${index + 1}` : 'its input';
      const message = `${this.node.typeName} needs ${type.name} for ${input}, not ${this.steps[index].type.name}`;
      throw new ShohinError('type-mismatch', message);
    }
    this.steps[index] = step;
  }

  converted(step: Step, type: Type): Step | undefined {
    const convert = explicitConverter(step.type, type);
    if (convert === undefined) return undefined;
    if (convert === identity) return { type, depth: step.depth, instantiate: (frame) => step.instantiate(frame) };
    return new Chain(step, { node: this.node, apply: (value) => convert(value) }, type);
  }

  /** Builds a group or an include, in the scope around it. */
  inline(graph: Graph, inputs: readonly Step[] = this.steps): Step {
    this.builtInside = true;
    return this.build.graph(graph, inputs, this.scope);
  }

  nested(input?: Type | 'own inputs'): NestedWorkflow {
    const graph = this.node.graph ?? { nodes: [] };
    const scope = new Scope(graph, this.scope);
    const parameter = typeof input === 'object' ? new Parameter(input) : undefined;
    this.inputsGoInside = input === 'own inputs';
    this.builtInside = true;
    const body = scopedStep(
      scope.subjects,
      this.build.graph(graph, this.inputsGoInside ? this.steps : [parameter], scope),
    );
    this.nestedDepth = body.depth;
    const isFunction = body instanceof Chain && body.source === parameter && body.isFunction;
    return {
      type: body.type,
      start: (frame, sequence) => body.instantiate(parameter === undefined ? frame : frame.with(parameter, sequence)),
      asFunction: isFunction ? (value, context) => body.apply(value, (context as NodeRun).execution) : undefined,
    };
  }

  /** Checks the workflow inside a node that is missing or at fault, with inputs of which nothing is known. */
  checkInside(): void {
    const { graph, sharesScope } = this.node;
    if (graph === undefined || this.builtInside) return;
    const unknown = graph.nodes.filter((node) => node.role?.kind === 'input').map(() => new Parameter(Types.Dynamic));
    this.build.graph(graph, unknown, sharesScope ? this.scope : new Scope(graph, this.scope));
  }

  declareSubject(
    type: Type,
    create: (properties: PropertyValues, context: OperatorContext) => SubjectLike,
  ): SubjectSlot {
    const { node } = this;
    const slot = { name: node.namedSubject, type, isSource: this.steps.length === 0 };
    return this.scope.declare(
      slot,
      (execution) => {
        const run = execution.nodeRun(node);
        try {
          const subject = create(run.properties, run);
          execution.settings.watchSubject?.(node, subject);
          return subject;
        } catch (error) {
          run.blame(error);
          throw error;
        }
      },
      node,
    );
  }

  findSubject(): SubjectSlot | undefined {
    const name = this.node.namedSubject;
    return name === '' ? undefined : this.scope.find(name);
  }
}
