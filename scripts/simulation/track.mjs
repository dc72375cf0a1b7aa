import { runLaps } from './animal.mjs';
import { placeCells, spikeCounts } from './cells.mjs';
import { createRandom } from './random.mjs';

const TRACK = { axes: 1, size: 200, lapSeconds: 16, backgroundRate: 0.5 };

const bytesOf = (ArrayType, values) => new Uint8Array(ArrayType.from(values).buffer);

/** Laps of a track, with the height of each spike on the four wires of its tetrode in place of a sorted unit. */
export function simulateTetrodes({ seed = 7, rate = 50, seconds = 96, tetrodes = 6, cellsEach = 4 } = {}) {
  const random = createRandom(seed);
  const cells = placeCells(random, { ...TRACK, count: tetrodes * cellsEach, fieldWidth: 12, peakRate: 15 });
  const heights = cells.map(() => Array.from({ length: 4 }, () => random.uniform(60, 260)));
  const path = runLaps({ ...TRACK, rate, seconds });
  const marks = spikeCounts(random, cells, path, rate).flatMap((counts) => {
    const row = new Array(4 * tetrodes).fill(NaN);
    counts.forEach((count, cell) => {
      if (count === 0) return;
      heights[cell].forEach(
        (height, wire) => (row[wire * tetrodes + (cell % tetrodes)] = Math.round(random.normal(height, 12))),
      );
    });
    return row;
  });
  return { position: bytesOf(Float32Array, path.flat()), marks: bytesOf(Float32Array, marks) };
}

/** Laps of a track, then bursts at rest in which the cells hold one place, sweep along the track, or fire at random. */
export function simulateReplay({ seed = 11, rate = 50, seconds = 96, units = 40, eventBins = 25, kinds }) {
  const random = createRandom(seed);
  const cells = placeCells(random, { ...TRACK, count: units, fieldWidth: 10, peakRate: 15 });
  const path = runLaps({ ...TRACK, rate, seconds });
  const anywhere = () => random.uniform(20, 180);
  const events = kinds.flatMap((kind) => {
    const start = anywhere();
    const end = start < 100 ? start + 100 : start - 100;
    const placeAt = {
      stationary: () => start,
      continuous: (share) => start + share * (end - start),
      fragmented: anywhere,
    };
    return Array.from({ length: eventBins }, (_, bin) => [placeAt[kind](bin / eventBins)]);
  });
  return {
    position: bytesOf(Float32Array, path.flat()),
    running: bytesOf(Uint8Array, spikeCounts(random, cells, path, rate).flat()),
    // In a burst the cells fire four times as often a bin.
    events: bytesOf(Uint8Array, spikeCounts(random, cells, events, rate / 4).flat()),
  };
}
