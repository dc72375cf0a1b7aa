import type { OperatorContext } from '../runtime/context.js';
import type { PropertyValues } from '../runtime/plan.js';
import { ReplaySubject } from '../runtime/replay-subject.js';
import { copyingTo } from '../runtime/rx/copying-to.js';
import { AsyncSubject, Subject, type SubjectLike } from '../runtime/subjects.js';
import { ShohinError } from '../support/errors.js';
import type { Implementation, NodeBuild } from './define-operator.js';
import type { SubjectKind } from './for-tools.js';

/** A variable: it has no first value, and never ends. */
class LatestValue extends ReplaySubject {
  constructor() {
    super(1);
  }

  override error(): void {}
  override complete(): void {}
}

const PLAIN_SUBJECTS: Readonly<Record<SubjectKind, () => SubjectLike>> = {
  publish: () => new Subject(),
  behavior: () => new LatestValue(),
  replay: () => new ReplaySubject(Infinity),
  async: () => new AsyncSubject(),
};

export const subjectOfKind = (kind: SubjectKind): SubjectLike => PLAIN_SUBJECTS[kind]();

/** Builds a node that declares a subject. It is fed by its input, or has a type and no input. */
export function buildDeclaration(
  name: string,
  node: NodeBuild<PropertyValues>,
  makeSubject: (properties: PropertyValues, context: OperatorContext) => SubjectLike,
): Implementation<PropertyValues> {
  const declared = node.typeArgument(0);
  if ((declared === undefined) === (node.inputs.length === 0)) {
    const cause = declared === undefined ? 'needs an input, or else a type' : 'has a type, so it takes no input';
    throw new ShohinError('input-count', `this ${name} ${cause}`);
  }
  const output = declared ?? node.inputs[0];
  const subject = node.declareSubject(output, makeSubject);
  return {
    output,
    create: ([source], _, __, scope) => (source ? copyingTo(source, subject.in(scope)) : subject.in(scope)),
  };
}
