import type { Observable } from 'rxjs';
import type { XmlElement } from '../document/xml.js';
import type { OperatorContext } from '../runtime/context.js';
import type { Frame, SubjectSlot } from '../runtime/plan.js';
import type { SubjectLike } from '../runtime/subjects.js';
import { ShohinError } from '../support/errors.js';
import { Types, type Type } from '../dotnet/index.js';
import { buildDeclaration, subjectOfKind } from './declare-subject.js';
import {
  EFFECTS,
  PLOT_KINDS,
  SUBJECT_KINDS,
  type DecoderPlot,
  type Effect,
  type PlotKind,
  type Simulation,
  type SubjectKind,
} from './for-tools.js';
import { property, type Properties, type Property, type ValuesOf } from './property.js';
import type { Role } from './roles.js';

export type OperatorKind = 'source' | 'transform' | 'combinator' | 'sink' | 'property' | 'nested';

/** What an operator does. Give one of the three. `properties` is live: read it when you need the value. */
export interface Behaviour<Values> {
  /** Makes the output sequence, each time that the enclosing workflow starts. `scope` is for Bonsai's own operators. */
  create?(
    inputs: Observable<unknown>[],
    properties: Values,
    context: OperatorContext,
    scope: Frame,
  ): Observable<unknown>;
  /** Gives one element for each element of the input, keeping no state. Such nodes are fused into one function. */
  transform?(value: unknown, properties: Values, context: OperatorContext): unknown;
  /** Passes the elements for which it is true, keeping no state. */
  filter?(value: unknown, properties: Values, context: OperatorContext): boolean;
}

export interface Implementation<Values> extends Behaviour<Values> {
  /** The type of the output's elements; by default, that of the first input. */
  readonly output?: Type;
}

/** The parts of a node's XML that name types. A type that nothing provides is Dynamic, and is reported as missing. */
export interface NodeXml {
  /** @internal */
  readonly element: XmlElement;
  readonly typeArgumentCount: number;
  /** One of the node's `TypeArguments`. */
  typeArgument(index: number): Type | undefined;
  /** The type that a child such as `<TypeMapping TypeArguments="sys:Double" />` names. */
  mappedType(child: string): Type | undefined;
  /** A property of the operator in a child such as `<Operand>`, with the file's value as its default. */
  heldProperty(child: string, name: string): Property | undefined;
}

/** @internal The workflow inside a node, built. */
export interface NestedWorkflow {
  readonly type: Type;
  start(scope: Frame, input?: Observable<unknown>): Observable<unknown>;
  /** The same as a plain function, if it is only a chain of transforms on its input. */
  readonly asFunction: ((value: unknown, context: OperatorContext) => unknown) | undefined;
}

/** A node being compiled. To refuse it, throw an error. */
export interface NodeBuild<Values> extends NodeXml {
  /** The element type of each input. */
  readonly inputs: readonly Type[];
  /** The values in the file. One that is read here decides the build, and cannot change while the workflow runs. */
  readonly properties: Values;
  /** Converts an input's elements to `type` as Bonsai does for an operator's argument, or refuses the node. */
  convertInput(index: number, type: Type): void;
  /** Adds a warning to what `shohin check` reports. */
  warn(message: string, hint?: string): void;

  /** @internal Whether the node was written for a Bonsai older than `release`, in which it may have meant something else. */
  savedBefore(release: string): boolean;
  /** @internal The one value for `key` among all the nodes that are built with this one. */
  shared<Value>(key: object, create: () => Value): Value;
  /** @internal Builds the workflow inside. Its input is one that `start` is given, or the node's own inputs, or none. */
  nested(input?: Type | 'own inputs'): NestedWorkflow;
  /** @internal */
  declareSubject(type: Type, create: (properties: Values, context: OperatorContext) => SubjectLike): SubjectSlot;
  /** @internal The subject that the node names, or undefined if it names none. */
  findSubject(): SubjectSlot | undefined;
}

export interface OperatorSpecification<Definitions extends Properties> extends Behaviour<ValuesOf<Definitions>> {
  /** As in `xsi:type`, without the prefix. */
  readonly name: string;
  /** The CLR namespace. An extension with none stands in for a script of that name in any namespace. */
  readonly namespace?: string;
  /** One sentence, for the reference. */
  readonly summary: string;
  /** How it is drawn; by default, guessed from its inputs. */
  readonly kind?: OperatorKind;
  /** Obsolete names. One with no dot is in the same namespace. */
  readonly aliases?: readonly string[];
  readonly properties?: Definitions | ((xml: NodeXml) => Definitions);
  /** How many inputs it takes: a number, or the least and the most. */
  readonly inputs: number | readonly [least: number, most: number];
  /** The type to which each input is converted. */
  readonly accepts?: readonly Type[];
  /** The type of the output's elements; by default, that of the first input. */
  readonly output?: Type | ((inputs: readonly Type[]) => Type);
  /**
   * Whether something outside the run can make it emit, so that the run is not idle while it is subscribed.
   * True by default for an extension's `create`.
   */
  readonly live?: boolean;
  /** For behaviour that depends on types. Returns undefined for a node that gives no sequence at all. */
  build?(node: NodeBuild<ValuesOf<Definitions>>): Implementation<ValuesOf<Definitions>> | undefined;
  /** What it touches outside the run. Under `stubMissing`, hardware, ports and programs are left alone. */
  readonly effects?: readonly Effect[];
  /** Makes it declare a subject of this kind, under its `Name` property. It then needs no behaviour. */
  readonly subject?: SubjectKind;
  /** How the live view draws its output; by default, chosen by the type. */
  readonly plot?: PlotKind;
  /** @internal For a subject that is more than its kind says. */
  makeSubject?(properties: ValuesOf<Definitions>, context: OperatorContext): SubjectLike;
  /** @internal */
  readonly decoderPlot?: DecoderPlot;
  /** @internal Used in its place under `stubMissing`, if it has effects or is lacking. */
  readonly simulation?: Simulation;
  /**
   * @internal Why it cannot run here. It is then missing, but its properties and types still let the build go on, and
   * type its stand-in. Its behaviour is never called.
   */
  readonly lacking?: string;
  /** @internal Whether it may subscribe to its input again, so that the nodes before it start again. */
  readonly restartsInput?: boolean;
  /** @internal Whether it may fail because its input completes with no elements. */
  readonly needsElements?: boolean;
  /** @internal A part in the graph's own structure. */
  readonly role?: Role;
}

export interface OperatorDefinition extends OperatorSpecification<Properties> {
  readonly isOperator: true;
  readonly kind: OperatorKind;
  readonly inputs: readonly [least: number, most: number];
}

/** The one door for operators: Bonsai's standard ones, those derived from schemas, and users' own. */
export function defineOperator<Definitions extends Properties = Record<never, never>>(
  specification: OperatorSpecification<Definitions>,
): OperatorDefinition {
  const { name, inputs, create, transform, filter, build, role, subject, plot, effects = [] } = specification;
  const refuse = (cause: string): never => {
    throw new ShohinError('bad-operator', `the operator ${name} ${cause}`);
  };
  const range = typeof inputs === 'number' ? ([inputs, inputs] as const) : inputs;
  if (typeof name !== 'string' || name === '') refuse('needs a name');
  if (!Array.isArray(range) || !(range[0] >= 0 && range[1] >= range[0])) refuse('must say how many inputs it takes');
  const ways = [create, transform, filter, build].filter((way) => way !== undefined).length;
  const among = (field: string, value: unknown, known: readonly unknown[]): void => {
    if (!known.includes(value)) refuse(`has the ${field} '${String(value)}', which is none of ${known.join(', ')}`);
  };
  if (!Array.isArray(effects)) refuse('must give its effects as a list');
  for (const effect of effects) among('effect', effect, EFFECTS);
  if (plot !== undefined) among('plot', plot, PLOT_KINDS);
  if (subject !== undefined && role === undefined) {
    among('subject', subject, SUBJECT_KINDS);
    if (ways > 0) refuse('declares a subject, so it has no create, transform, filter or build');
    return defineOperator(asDeclaration(specification as OperatorSpecification<Properties>, subject));
  }
  if (ways > 1 || (ways === 0 && role === undefined)) refuse('needs one of create, transform, filter and build');
  if ((transform ?? filter) && (range[0] !== 1 || range[1] !== 1)) refuse('works on elements, so it takes one input');
  const kind = specification.kind ?? (range[0] === 0 ? 'source' : transform ? 'transform' : 'combinator');
  return { ...specification, inputs: range, kind, isOperator: true } as OperatorDefinition;
}

function asDeclaration(
  specification: OperatorSpecification<Properties>,
  kind: SubjectKind,
): OperatorSpecification<Properties> {
  const { name, properties = {}, makeSubject = (): SubjectLike => subjectOfKind(kind) } = specification;
  const Name = property(Types.String, null, 'The name of the subject.');
  return {
    kind: 'sink',
    ...specification,
    properties: typeof properties === 'function' ? (xml) => ({ Name, ...properties(xml) }) : { Name, ...properties },
    role: { kind: 'declares-subject', nameProperty: 'Name' },
    makeSubject,
    build: (node) => buildDeclaration(name, node, makeSubject),
  };
}

export function isOperatorDefinition(value: unknown): value is OperatorDefinition {
  return (value as OperatorDefinition | null)?.isOperator === true;
}
