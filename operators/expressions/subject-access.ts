import { defineOperator, property } from '../../src/compiler/index.js';
import { mappingConverter } from '../../src/expression/index.js';
import { ShohinError } from '../../src/support/errors.js';
import {
  explicitConverter,
  isAssignable,
  isDynamic,
  mayBeAssignable,
  mentionsDynamic,
  sameType,
  Types,
} from '../../src/dotnet/index.js';
import { map } from '../../src/runtime/index.js';
import { copyingTo } from '../../src/runtime/rx/copying-to.js';

const properties = { Name: property(Types.String, null, 'The name of the subject.') };
const role = { kind: 'uses-subject', nameProperty: 'Name' } as const;

export const SubscribeSubject = defineOperator({
  name: 'SubscribeSubject',
  summary: 'Gives the values of a subject.',
  properties,
  inputs: 0,
  role,
  build: (node) => {
    const subject = node.findSubject();
    if (subject === undefined) return undefined;
    const declared = node.typeArgument(0) ?? Types.Dynamic;
    if (isDynamic(declared) || isAssignable(subject.type, declared)) {
      const output = isDynamic(declared) ? subject.type : declared;
      const convert = explicitConverter(subject.type, output)!;
      const isBoxed = output.kind === 'object';
      return { output, create: (_, __, ___, scope) => (isBoxed ? map(subject.in(scope), convert) : subject.in(scope)) };
    }
    if (!mayBeAssignable(subject.type, declared)) {
      throw new ShohinError('type-mismatch', `the subject holds ${subject.type.name}, not ${declared.name}`);
    }
    const convert = explicitConverter(subject.type, declared)!;
    return { output: declared, create: (_, __, ___, scope) => map(subject.in(scope), convert) };
  },
});

export const MulticastSubject = defineOperator({
  name: 'MulticastSubject',
  summary: 'Sends its input to a subject, completion and errors too, and passes it on.',
  kind: 'sink',
  properties,
  inputs: 1,
  role,
  build: (node) => {
    const subject = node.findSubject();
    if (subject === undefined) return { transform: (value) => value };
    const convert = mappingConverter(node.inputs[0], subject.type);
    if (convert === undefined) {
      throw new ShohinError(
        'type-mismatch',
        `the subject holds ${subject.type.name}, and cannot take ${node.inputs[0].name}`,
      );
    }
    if (sameType(node.inputs[0], subject.type) || mentionsDynamic(subject.type) || !node.savedBefore('2.8.5'))
      return { create: ([source], _, __, scope) => copyingTo(source, subject.in(scope), convert) };
    // Until then it passed on what the subject got, in the subject's type.
    return {
      output: subject.type,
      create: ([source], _, __, scope) => copyingTo(map(source, convert), subject.in(scope)),
    };
  },
});
