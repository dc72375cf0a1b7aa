import { forage, runLaps } from './animal.mjs';
import { createRandom } from './random.mjs';

const [SIZE, RATE] = [200, 20];

/** Place cells on a track, a ring or in a box; a model of them; and bursts in which they fire `gain` times as fast. */
export function simulateCells({
  axes = 1,
  isRing = false,
  units = 40,
  width = 12,
  gain = 3,
  background = 0.3,
  seed = 3,
} = {}) {
  const random = createRandom(seed);
  const anywhere = () => Array.from({ length: axes }, () => random.uniform(0, SIZE));
  const gap = (one, other) => (isRing ? one - other - SIZE * Math.round((one - other) / SIZE) : one - other);
  const cells = Array.from({ length: units }, () => ({ centre: anywhere(), peak: random.uniform(8, 22) }));
  const rateOf = ({ centre, peak }, place) =>
    background + peak * Math.exp(-0.5 * (Math.hypot(...place.map((x, axis) => gap(x, centre[axis]))) / width) ** 2);
  const markOf = (unit) => [40 * (unit >> 2) + random.normal(0, 4), random.normal(0, 4)];

  const pathOf = {
    stationary() {
      const place = anywhere();
      return () => place;
    },
    continuous() {
      const from = anywhere();
      const to = isRing ? [from[0] + 0.6 * SIZE] : anywhere();
      if (Math.hypot(...from.map((x, axis) => x - to[axis])) < SIZE / 2) return pathOf.continuous();
      return (share) => from.map((x, axis) => x + share * (to[axis] - x));
    },
    fragmented() {
      const places = Array.from({ length: 10 }, anywhere);
      return (share) => places[Math.floor(share * places.length)];
    },
  };

  /** Its spikes, as [time, unit]. Those of a `scrambled` burst are a sweep's, in random order. */
  function burst(kind, start, duration = 0.15) {
    const placeAt = pathOf[kind === 'scrambled' ? 'continuous' : kind]();
    const spikes = [];
    for (let time = 0; time < duration - 0.001; time += 0.002) {
      const place = placeAt(time / duration);
      cells.forEach((cell, unit) => {
        if (random.uniform() < 0.002 * gain * rateOf(cell, place))
          spikes.push([start + time + random.uniform(0, 0.002), unit]);
      });
    }
    for (let last = spikes.length - 1; kind === 'scrambled' && last > 0; last--) {
      const other = Math.floor(random.uniform(0, last + 1));
      [spikes[last][1], spikes[other][1]] = [spikes[other][1], spikes[last][1]];
    }
    return spikes;
  }

  /** A model that has encoded a run among the cells. With `hasMarks`, unit u is on channel u mod 4. */
  async function teach(createModel, { hasMarks = false, ...options } = {}) {
    const seconds = 80 * axes ** 2;
    const path = isRing
      ? Array.from({ length: seconds * RATE }, (_, row) => [(0.93 * row) % SIZE])
      : axes === 1
        ? runLaps({ size: SIZE, lapSeconds: 16, rate: RATE, seconds })
        : forage(random, { axes, size: SIZE, speed: 50, rate: RATE, seconds });
    const model = await createModel({
      estimator: 'Adaptive',
      covariateDimensions: axes,
      minRange: anywhere().fill(0),
      maxRange: anywhere().fill(SIZE),
      period: isRing ? [SIZE] : undefined,
      binWidth: 1 / RATE,
      ...(hasMarks ? { encoderType: 'ClusterlessMarks', numChannels: 4, markDimensions: 2 } : { numUnits: units }),
      ...options,
    });
    const counts = path.map((place) => cells.map((cell) => random.poisson(rateOf(cell, place) / RATE)));
    const marksOf = (row) => {
      const marks = new Array(8).fill(NaN);
      row.forEach((count, unit) => count > 0 && ([marks[unit % 4], marks[4 + (unit % 4)]] = markOf(unit)));
      return marks;
    };
    model.encode(
      { shape: [path.length, axes], data: path.flat() },
      hasMarks
        ? { shape: [path.length, 2, 4], data: counts.flatMap(marksOf) }
        : { shape: [path.length, units], data: counts.flat() },
    );
    return model;
  }

  const restingSpikes = (seconds) =>
    Array.from({ length: Math.round(seconds * units * background) }, () => [
      random.uniform(0, seconds),
      Math.floor(random.uniform(0, units)),
    ]);
  return { burst, teach, restingSpikes, markOf };
}
