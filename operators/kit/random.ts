import { Random } from '../../src/dotnet/library/random.js';
import type { OperatorContext } from '../../src/runtime/index.js';

/** The draws of a Random are linear in its seed, so seeds such as 1, 2 and 3 would give related runs. */
export function scrambled(seed: number): number {
  let bits = (seed ^ (seed / 2 ** 32)) + 0x9e3779b9;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 1;
}

/** What every node draws from that is given no generator or seed. */
export function runRandom(context: OperatorContext): Random {
  return context.shared(Random, () => new Random(scrambled(context.seed)));
}

export function permutation<Item>(items: readonly Item[], random: Random): Item[] {
  const shuffled = [...items];
  for (let last = shuffled.length - 1; last > 0; last--) {
    const chosen = random.below(last + 1);
    [shuffled[last], shuffled[chosen]] = [shuffled[chosen], shuffled[last]];
  }
  return shuffled;
}
