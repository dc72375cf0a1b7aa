import { ShohinError } from '../../support/errors.js';
import type { Spikes } from '../recording.js';
import { NumberList } from './number-list.js';

const MOST_UNITS = 20_000;

/** Numbers by their value, then names with the numbers in them by value: 2, 10, TT2, TT10. */
function sortedByName(names: readonly string[]): string[] {
  const keyed = names.map((name) => ({ name, key: name.replace(/\d+/g, (digits) => digits.padStart(20, '0')) }));
  const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
  return keyed.sort((a, b) => compare(a.key, b.key) || compare(a.name, b.name)).map(({ name }) => name);
}

/** Spikes whose units are numbered in a way that does not depend on the order of the file. `units` is changed in place. */
export function spikesOf(file: string, names: readonly string[], times: Float64Array, units: Int32Array): Spikes {
  if (names.length > MOST_UNITS) {
    const message = `there are ${names.length} units, which is past the limit of ${MOST_UNITS}`;
    throw new ShohinError('limit', message, { file, hint: 'check that the unit column names the unit of each spike' });
  }
  const unitNames = sortedByName(names);
  const placeOf = new Map(unitNames.map((name, place) => [name, place]));
  const places = Int32Array.from(names, (name) => placeOf.get(name)!);
  for (let spike = 0; spike < units.length; spike++) units[spike] = places[units[spike]];
  return { file, unitNames, times, units };
}

/** Collects spikes one by one. */
export class SpikeList {
  private readonly times = new NumberList();
  private readonly units = new NumberList();
  private readonly numbers = new Map<string, number>();

  get count(): number {
    return this.times.length;
  }

  unitNumber(name: string): number {
    if (!this.numbers.has(name)) this.numbers.set(name, this.numbers.size);
    return this.numbers.get(name)!;
  }

  add(time: number, unitNumber: number): void {
    this.times.push(time);
    this.units.push(unitNumber);
  }

  finish(file: string): Spikes {
    return spikesOf(file, [...this.numbers.keys()], this.times.values, new Int32Array(this.units.values));
  }
}
