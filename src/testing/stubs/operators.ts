import type { Observable } from 'rxjs';
import { defineOperator, type Implementation, type OperatorDefinition } from '../../compiler/define-operator.js';
import { TestWire } from '../../compiler/test-wire.js';
import { Types, type Type } from '../../dotnet/index.js';
import { merge, withDependencies } from '../../runtime/index.js';
import { copyingTo } from '../../runtime/rx/copying-to.js';
import { propertiesInFile, type Values } from '../file-properties.js';

// The stand-ins that we choose ourselves. None of them invents an element, or echoes one that the real node would not.

const unknown = {
  name: 'StandIn',
  summary: 'Takes the place of a node that cannot run here.',
  properties: propertiesInFile,
  inputs: [0, Infinity],
} as const;

/** Is told of each element that a silent stand-in takes in, and of each that the test gives in its place. */
export type Traffic = (way: 'in' | 'out') => void;

const ignore = (): void => undefined;

export function stubBehaviour(passesOn: boolean, output: Type, traffic: Traffic = ignore): Implementation<Values> {
  const told = (source: Observable<unknown>, way: 'in' | 'out'): Observable<unknown> =>
    copyingTo(source, { next: () => traffic(way), error: ignore, complete: ignore });
  return {
    output,
    create: (sources, _, context) => {
      const { pushed, recorder } = TestWire.of(context);
      const recorded = recorder === undefined ? sources : sources.map((source) => copyingTo(source, recorder));
      if (passesOn && sources.length > 0) return merge(recorded);
      return withDependencies(
        told(pushed, 'out'),
        recorded.map((source) => told(source, 'in')),
      );
    },
  };
}

/** Keeps the properties and types of `known`, if that much is known of the node. */
export function stubOperator(
  known: OperatorDefinition | undefined,
  passesOn: boolean,
  traffic?: Traffic,
): OperatorDefinition {
  if (known === undefined) {
    return defineOperator({
      ...unknown,
      build: ({ inputs }) =>
        stubBehaviour(passesOn, passesOn && inputs.length === 1 ? inputs[0] : Types.Dynamic, traffic),
    });
  }
  const { name, summary, kind, properties, inputs, accepts } = known;
  return defineOperator({
    ...{ name, summary, kind, properties, inputs, accepts },
    build(node) {
      const output = known.build?.(node)?.output ?? known.output ?? node.inputs[0] ?? Types.Dynamic;
      return stubBehaviour(passesOn, typeof output === 'function' ? output(node.inputs) : output, traffic);
    },
  });
}

/** For a subject of a package's own kind. Most keep their last value, for a late reader or for the next session. */
export const stubSubject = (): OperatorDefinition =>
  defineOperator({ ...unknown, inputs: [0, 1], subject: 'behavior' });

/** For a property mapping that cannot be built: it sets nothing. */
export const stubMapping = (): OperatorDefinition => defineOperator({ ...unknown, role: { kind: 'attachment' } });
