import { outOfRange } from '../faults.js';
import { arrayOf, defineClass, method, Types, type Type } from '../index.js';

const { Double, Int32 } = Types;

const MAX_INT = 0x7fffffff;
const GOLDEN_SEED = 161_803_398;
const TABLE_SIZE = 55;
const LAG = 31;

const wrap = (difference: number): number => ((difference | 0) < 0 ? (difference | 0) + MAX_INT : difference | 0);

/** Knuth's subtractive generator, with the constants of a seeded System.Random, so that the numbers are the same. */
export class Random {
  private readonly table = new Int32Array(TABLE_SIZE);
  private position = 0;

  constructor(seed: number) {
    const { table } = this;
    let previous = (table[TABLE_SIZE - 1] = GOLDEN_SEED - Math.min(Math.abs(seed), MAX_INT));
    let current = 1;
    for (let step = 1; step < TABLE_SIZE; step++) {
      table[((21 * step) % TABLE_SIZE) - 1] = current;
      [previous, current] = [current, wrap(previous - current)];
    }
    for (let step = 0; step < 4 * TABLE_SIZE; step++) {
      const index = step % TABLE_SIZE;
      table[index] = wrap(table[index] - table[(index + LAG) % TABLE_SIZE]);
    }
  }

  /** From 0 up to, but not including, the largest Int32. */
  next(): number {
    const { table, position } = this;
    const difference = (table[position] - table[(position + 21) % TABLE_SIZE]) | 0;
    this.position = (position + 1) % TABLE_SIZE;
    return (table[position] = wrap(difference === MAX_INT ? difference - 1 : difference));
  }

  /** From 0 up to, but not including, 1. */
  nextDouble(): number {
    return this.next() * (1 / MAX_INT);
  }

  /** From `lower` up to, but not including, `upper`. */
  between(lower: number, upper: number): number {
    if (lower > upper) outOfRange(`there is no whole number from ${lower} up to ${upper}`);
    const range = upper - lower;
    return lower + Math.trunc((range <= MAX_INT ? this.nextDouble() : this.nextWideDouble()) * range);
  }

  below(upper: number): number {
    return this.between(0, upper);
  }

  /** One draw has only 31 bits, so a second gives the sign. */
  private nextWideDouble(): number {
    const size = this.next();
    const signed = this.next() % 2 === 0 ? -size : size;
    return (signed + (MAX_INT - 1)) / (2 * MAX_INT - 1);
  }
}

/** It has no constructor without a seed: that one must draw its seed from the run. */
export const RandomType: Type<Random> = defineClass<Random>({
  name: 'Random',
  namespace: 'System',
  constructors: [{ parameters: [Int32], create: (seed: number) => new Random(seed) }],
  methods: [
    method('Next', [], Int32, (random: Random) => random.next()),
    method('Next', [Int32], Int32, (random: Random, upper: number) => random.below(upper)),
    method('Next', [Int32, Int32], Int32, (random: Random, lower: number, upper: number) =>
      random.between(lower, upper),
    ),
    method('NextDouble', [], Double, (random: Random) => random.nextDouble()),
    {
      ...method('NextBytes', [arrayOf(Types.Byte)], Types.Unit, (random: Random, bytes: number[]) =>
        bytes.forEach((_, index) => (bytes[index] = random.next() & 0xff)),
      ),
      mutates: true,
    },
  ],
  is: (value) => value instanceof Random,
  from: (seed) => (Number.isInteger(seed) ? new Random(seed as number) : undefined),
});
