/** Gives numbers from 0 up to 1. */
export type Random = () => number;

function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** A hashed counter: the same numbers for the same seeds on every machine, and unrelated ones for near seeds. */
export function seededRandom(...seeds: number[]): Random {
  const key = seeds.reduce((hash, seed) => scramble(hash + scramble(seed + 0x9e3779b9)), 1);
  let count = 0;
  return () => scramble(scramble(++count) ^ key) / 2 ** 32;
}
