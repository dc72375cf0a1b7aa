// Arrays of several dimensions.
import { defaultOf, Types, type Type } from '../index.js';
import { checkedLength } from '../members/constructors.js';
import { declareClass, typed } from './declare.js';
import { raise } from './exceptions.js';
import { makeType } from './kinds.js';
import { box } from './objects.js';

export const outOfBounds = (): never => raise('IndexOutOfRangeException');

export const sizeOf = (length: number | bigint): number =>
  length < 0 ? raise('OverflowException') : checkedLength(Number(length));

export const filledArray = (element: Type, length: number | bigint): unknown[] =>
  Array<unknown>(sizeOf(length)).fill(defaultOf(element));

export class Grid implements Iterable<unknown> {
  /** `items` go row by row. */
  constructor(
    readonly lengths: readonly number[],
    readonly items: unknown[],
  ) {}

  static filled(element: Type, lengths: readonly number[]): Grid {
    return new Grid(
      lengths,
      filledArray(
        element,
        lengths.reduce((size, length) => size * sizeOf(length), 1),
      ),
    );
  }

  offsetOf(...indexes: number[]): number {
    let offset = 0;
    for (let axis = 0; axis < indexes.length; axis++) {
      const length = this.lengths[axis];
      offset = offset * length + (indexes[axis] >= 0 && indexes[axis] < length ? indexes[axis] : outOfBounds());
    }
    return offset;
  }

  [Symbol.iterator](): Iterator<unknown> {
    return this.items.values();
  }
}

export function gridOf(element: Type, rank: number): Type {
  const brackets = `[${','.repeat(rank - 1)}]`;
  return makeType(`System.Array${brackets}`, {
    name: element.name + brackets,
    fullName: element.fullName + brackets,
    args: [element],
    rank,
    remake: ([other]) => gridOf(other, rank),
    is: (value) => value instanceof Grid && value.lengths.length === rank,
    indexer: () => ({
      parameters: Array<Type>(rank).fill(Types.Int32),
      returns: element,
      get: (grid, ...indexes) => (grid as Grid).items[(grid as Grid).offsetOf(...indexes)],
    }),
  });
}

/** The members of every such array. */
export const anyGrid = declareClass('System.Array<T>', {
  members: () => ({
    'int Length': (grid: Grid) => grid.items.length,
    'int Rank': (grid: Grid) => grid.lengths.length,
    'int GetLength(int dimension)': (grid: Grid, axis: number) => grid.lengths[axis] ?? outOfBounds(),
    'int GetUpperBound(int dimension)': (grid: Grid, axis: number) => (grid.lengths[axis] ?? outOfBounds()) - 1,
    'object Clone()': typed(
      (_, { owner }) =>
        (grid: Grid) =>
          box(owner, new Grid(grid.lengths, [...grid.items])),
    ),
  }),
});
