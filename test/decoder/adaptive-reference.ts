// The Adaptive estimator as docs/adaptive.md states it, with dense matrices and no thought for speed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseTensorFile } from '../../src/decoder/saved/tensor-file.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const range = (length) => Array.from({ length }, (_, index) => index);
const scaled = (values, total = sum(values)) => values.map((value) => value / total);
const factorial = (count) => (count < 2 ? 1 : count * factorial(count - 1));
const poisson = (count, mean) => (count < 0 ? 0 : (Math.exp(-mean) * mean ** count) / factorial(count));

/** The numbers that a saved model has learnt. */
export function learntBy(folder) {
  const read = (name) => [...parseTensorFile(readFileSync(join(folder, 'encoder', 'adaptive', `${name}.bin`))).data];
  return { read, ...JSON.parse(readFileSync(join(folder, 'shohin.json'), 'utf8')).adaptive };
}

/** Each grid point's index on each axis. */
export function indicesOf({ shape }) {
  return shape.reduce(
    (points, length) => points.flatMap((point) => range(length).map((index) => [...point, index])),
    [[]],
  );
}

/** For each row and unit, the count less the discount for bursts. */
export function discounted(counts, binWidth) {
  let traces = counts[0].map(() => 0);
  return counts.map((row) => {
    const weights = row.map((count, unit) => count && count / (1 + 0.5 * (traces[unit] + (count - 1) / 2)));
    traces = traces.map((trace, unit) => (trace + row[unit]) * Math.exp(-binWidth / 0.1));
    return weights;
  });
}

/** [from][to] on one axis: steps up less steps down, each a Poisson number, without the rarest 0.2%. */
function walk(length, isCircular, mean, wanted) {
  const variance = Math.max(wanted, Math.abs(mean));
  const chance = (move) =>
    sum(range(60).map((down) => poisson(down, (variance - mean) / 2) * poisson(down + move, (variance + mean) / 2)));
  const within = (reach) => range(2 * reach + 1).map((index) => index - reach);
  const reach = range(50).find((each) => each > 0 && sum(within(each).map(chance)) > 0.998);
  return range(length).map((from) => {
    const row = new Array(length).fill(0);
    for (const move of within(reach)) {
      const to = isCircular ? (from + move + 50 * length) % length : from + move;
      row[to in row ? to : from] += chance(move);
    }
    return row;
  });
}

function countsOf({ shape: [rows, ...rowShape], data }, { units, read }) {
  if (rowShape.length === 1) return range(rows).map((row) => [...data.slice(row * units, (row + 1) * units)]);
  const [features, channels] = rowShape;
  const [roots, cuts] = [read('roots'), read('cuts')];
  const unitOf = (link, mark) => {
    if (link < 0) return -1 - link;
    const [below, above, threshold, ...weights] = cuts.slice(link * (3 + features), (link + 1) * (3 + features));
    return unitOf(sum(weights.map((weight, feature) => weight * mark[feature])) > threshold ? above : below, mark);
  };
  return range(rows).map((row) => {
    const counts = new Array(units).fill(0);
    roots.forEach((root, channel) => {
      const mark = range(features).map((feature) => data[(row * features + feature) * channels + channel]);
      if (!Number.isNaN(mark[0])) counts[unitOf(root, mark)]++;
    });
    return counts;
  });
}

function medianOn(points, masses, period) {
  const { length } = points;
  const spacing = points[1] - points[0];
  const meanDistance = (from) =>
    sum(masses.map((mass, to) => mass * Math.min(Math.abs(to - from), length - Math.abs(to - from))));
  const centre = range(length).reduce((best, index) => (meanDistance(index) < meanDistance(best) ? index : best));
  let index = period ? (centre + length - (length >> 1)) % length : 0;
  let rest = sum(masses) / 2;
  while (rest > masses[index % length]) rest -= masses[index++ % length];
  const offset = spacing * (index - 0.5 + rest / masses[index % length]);
  return points[0] + (period ? (offset + period) % period : Math.max(0, Math.min(offset, spacing * (length - 1))));
}

/** Decodes rows from the start, with what the model in `folder` has learnt. */
export function referenceDecoder(folder, { grid, settings: { binWidth } }) {
  const learnt = learntBy(folder);
  const { modes, units, power, read } = learnt;
  const [fields, occupancy, switching, drift, diffusion, patience] = [
    'fields',
    'occupancy',
    'switching',
    'drift',
    'diffusion',
    'patience',
  ].map(read);
  const { size, shape, axes, periods } = grid;
  const indices = indicesOf(grid);
  const overModes = (values) =>
    range(size).map((point) => sum(range(modes).map((mode) => values[mode * size + point])));

  const anyMode = overModes(occupancy);
  const shares = range(modes).map((mode) => sum(occupancy.slice(mode * size, (mode + 1) * size)));
  const weights = shares.map((share, mode) =>
    range(size).map((point) => (size * (anyMode[point] + occupancy[mode * size + point] / share)) / 2 + 1e-6),
  );
  const moves = range(modes).map((mode) => {
    const walks = axes.map((points, axis) => {
      const [at, spacing] = [mode * shape.length + axis, points[1] - points[0]];
      return walk(
        points.length,
        periods?.[axis] > 0,
        (drift[at] * binWidth) / spacing,
        (diffusion[at] * binWidth) / spacing ** 2,
      );
    });
    return indices.map((from) =>
      scaled(
        indices.map((to, point) =>
          walks.reduce((chance, own, axis) => chance * own[from[axis]][to[axis]], weights[mode][point]),
        ),
      ),
    );
  });
  const states = range(modes * size);
  const transitions = states.map((from) => {
    const [before, point] = [Math.floor(from / size), from % size];
    return range(modes).flatMap((mode) =>
      moves[mode][point].map((chance) => chance * switching[(mode * modes + before) * size + point]),
    );
  });
  const prior = scaled(shares.flatMap((share, mode) => weights[mode].map((weight) => share * weight)));
  const jumps = 3e-7 * binWidth;

  function likelihoodsOf(observations, ignoreNoSpikes) {
    const counts = countsOf(observations, learnt);
    const lastHeard = new Array(units).fill(0);
    return discounted(counts, binWidth).map((row, time) => {
      const present = row.map((weight, unit) => {
        if (weight > 0) lastHeard[unit] = time;
        return Math.max(0, Math.min(1, 2 - (time - lastHeard[unit]) / patience[unit]));
      });
      const logAt = (state) => (weight, unit) => {
        const rate = fields[unit * states.length + state];
        return rate && weight * Math.log(rate) - (ignoreNoSpikes ? 0 : present[unit] * rate * binWidth);
      };
      return states.map((state) => Math.exp(0.55 * sum(row.map(logAt(state)))));
    });
  }

  return (observations, { ignoreNoSpikes = false, isSmoothed = false } = {}) => {
    const likelihoods = likelihoodsOf(observations, ignoreNoSpikes);
    let last = prior;
    const posteriors = likelihoods.map((likelihood) => {
      const predicted = new Float64Array(states.length);
      transitions.forEach((row, from) => row.forEach((chance, to) => (predicted[to] += last[from] * chance)));
      return (last = scaled(states.map((to) => predicted[to] * likelihood[to])).map(
        (value, to) => value + jumps * prior[to],
      ));
    });
    let message = states.map(() => 1);
    for (let row = posteriors.length - 1; isSmoothed && row >= 0; row--) {
      posteriors[row] = scaled(posteriors[row].map((value, state) => value * message[state]));
      const later = scaled(message.map((value, to) => value * likelihoods[row][to])).map((value) =>
        Math.max(value, jumps / states.length),
      );
      message = transitions.map((chances) => chances.reduce((total, chance, to) => total + chance * later[to], 0));
    }
    const places = posteriors.map(overModes);
    const mediansOf = (place) =>
      axes.map((points, axis) => {
        const masses = range(points.length).map((index) =>
          sum(place.filter((_, point) => indices[point][axis] === index)),
        );
        return medianOn(points, masses, periods?.[axis]);
      });
    return {
      posterior: {
        shape: [places.length, ...shape],
        data: places.flatMap((place) => scaled(place.map((value) => value ** power))),
      },
      estimate: { shape: [places.length, shape.length], data: places.flatMap(mediansOf) },
    };
  };
}
