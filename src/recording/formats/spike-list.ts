import { ShohinError } from '../../support/errors.js';
import type { Spikes } from '../recording.js';

const MOST_UNITS = 20_000;

/** Numbers by their value, then names with the numbers in them by value: 2, 10, TT2, TT10. */
function compareNames(first: string, second: string): number {
  const [a, b] = [first, second].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(20, '0')));
  return a === b ? Number(first > second) - Number(first < second) : a < b ? -1 : 1;
}

/** Collects spikes, and numbers their units in a way that does not depend on the order of the file. */
export class SpikeList {
  private times = new Float64Array(1024);
  private units = new Int32Array(1024);
  private count = 0;
  private readonly numbers = new Map<string, number>();

  unitNumber(name: string): number {
    if (!this.numbers.has(name)) this.numbers.set(name, this.numbers.size);
    return this.numbers.get(name)!;
  }

  add(time: number, unitNumber: number): void {
    if (this.count === this.times.length) this.grow();
    this.times[this.count] = time;
    this.units[this.count++] = unitNumber;
  }

  finish(file: string, noiseClusters = 0): Spikes {
    if (this.numbers.size > MOST_UNITS) {
      const message = `there are ${this.numbers.size} units, which is past the limit of ${MOST_UNITS}`;
      throw new ShohinError('limit', message, {
        file,
        hint: 'check that the unit column names the unit of each spike',
      });
    }
    const unitNames = [...this.numbers.keys()].sort(compareNames);
    const places = new Int32Array(unitNames.length);
    unitNames.forEach((name, place) => (places[this.numbers.get(name)!] = place));
    const units = this.units.subarray(0, this.count).map((number) => places[number]);
    return { file, unitNames, times: this.times.subarray(0, this.count), units, noiseClusters };
  }

  private grow(): void {
    const { times, units } = this;
    this.times = new Float64Array(2 * times.length);
    this.units = new Int32Array(2 * units.length);
    this.times.set(times);
    this.units.set(units);
  }
}
