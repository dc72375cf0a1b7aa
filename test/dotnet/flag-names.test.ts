import { expect, it } from 'vitest';
import { binaryOperation, Types } from '../../src/dotnet/index.js';

const { Dynamic, Int32, String: Text } = Types;

it.each([
  ['And', 'Port0, Port1', 'Port1', 'Port1'],
  ['And', 'Port0', 'Port1', 0],
  ['Or', 'Port0', 'Port1 Port2', 'Port0, Port1, Port2'],
  ['ExclusiveOr', 'Port0, Port1', 'Port1', 'Port0'],
  ['Equal', 'Port0, Port1', 'Port1 Port0', true],
  ['Equal', 0, 'None', true],
  ['NotEqual', 'Port0', 'Port0, Port1', true],
])('takes names for sets of flags: %s of %j and %j', (name, left, right, result) => {
  expect(binaryOperation(name, Dynamic, Dynamic).apply(left, right)).toBe(result);
});

it('compares flags with zero, and leaves text that is known to be text alone', () => {
  expect(binaryOperation('GreaterThan', Dynamic, Int32).apply('Port0', 0)).toBe(true);
  expect(binaryOperation('Equal', Dynamic, Text).apply('left right', 'right left')).toBe(false);
});
