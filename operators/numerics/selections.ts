// Each selection takes its draws in the same order as Math.NET Numerics 4.15, so a seed gives Bonsai's choice.
import { outOfRange } from '../../src/dotnet/faults.js';
import type { Random } from '../../src/dotnet/library/random.js';
import { permutation } from '../kit/random.js';

export type Selection = <Item>(items: readonly Item[], random: Random, count: number) => Item[];

function checkCount(count: number, most: number, available: number): void {
  if (count < 0 || count > most) outOfRange(`cannot choose ${count} of ${available} elements`);
}

const inOriginalOrder = <Item>(items: readonly Item[], indexes: Iterable<number>): Item[] =>
  [...indexes].sort((a, b) => a - b).map((index) => items[index]);

export const variation: Selection = (items, random, count) => {
  checkCount(count, items.length, items.length);
  const left = [...items];
  return Array.from({ length: count }, () => {
    const index = random.below(left.length);
    const chosen = left[index];
    left[index] = left[left.length - 1];
    left.pop();
    return chosen;
  });
};

export const variationWithRepetition: Selection = (items, random, count) => {
  checkCount(count, items.length > 0 ? Infinity : 0, items.length);
  return Array.from({ length: count }, () => items[random.below(items.length)]);
};

export const combination: Selection = (items, random, count) => {
  checkCount(count, items.length, items.length);
  if (count * 3 >= items.length) return inOriginalOrder(items, permutation([...items.keys()], random).slice(0, count));
  const chosen = new Set<number>();
  while (chosen.size < count) chosen.add(random.below(items.length));
  return inOriginalOrder(items, chosen);
};

export const combinationWithRepetition: Selection = (items, random, count) =>
  inOriginalOrder(items, variationWithRepetition([...items.keys()], random, count));
