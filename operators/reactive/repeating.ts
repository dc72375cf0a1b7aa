import { defineOperator, property, type OperatorDefinition } from '../../src/compiler/index.js';
import { Types } from '../../src/dotnet/index.js';
import { atLeast } from '../kit/require.js';
import { lastInputType } from './element-types.js';
import { concat, inSuccession, type Succession } from '../../src/runtime/rx/flatten.js';

function again(name: string, when: string, after: Succession['after']): OperatorDefinition[] {
  return [
    defineOperator({
      name,
      summary: `Starts its input again whenever it ${when}.`,
      inputs: 1,
      restartsInput: true,
      create: ([source]) => inSuccession({ count: Infinity, sourceAt: () => source, after }),
    }),
    defineOperator({
      name: `${name}Count`,
      summary: `Starts its input again when it ${when}, up to a number of times.`,
      properties: { Count: property(Types.Int32, 0, 'How many times to start it, the first included.', { least: 0 }) },
      inputs: 1,
      restartsInput: true,
      create: ([source], { Count }) =>
        inSuccession({ count: atLeast(0, 'Count', Count), sourceAt: () => source, after }),
    }),
  ];
}

export const [Repeat, RepeatCount] = again('Repeat', 'completes', 'completion');
export const [Retry, RetryCount] = again('Retry', 'fails', 'error');

function fallback(name: string, summary: string, after: Succession['after']): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    inputs: [1, Infinity],
    build: (node) => ({ output: lastInputType(node), create: (sources) => concat(sources, after) }),
  });
}

export const Catch = fallback('Catch', 'Goes on with the next input when one fails.', 'error');
export const OnErrorResumeNext = fallback(
  'OnErrorResumeNext',
  'Goes on with the next input when one fails or completes.',
  'either',
);
