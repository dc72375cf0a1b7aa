export const LINE = { minRange: [0], maxRange: [100], steps: [21], covariateBandwidth: [12], sigmaRandomWalk: 30 };
export const BOX = {
  minRange: [-20, 0],
  maxRange: [20, 30],
  steps: [7, 9],
  covariateBandwidth: [8, 6],
  sigmaRandomWalk: 20,
};
export const SORTED = { numUnits: 5 };
export const MARKS = { encoderType: 'ClusterlessMarks', numChannels: 3, markDimensions: 2, markBandwidth: [9, 12] };
export const COMPRESSION = { estimationMethod: 'KernelCompression', distanceThreshold: 1.5 };
export const CLASSIFIER = { decoderType: 'HybridStateSpaceClassifier', stayProbability: 0.9 };

export const tensor = (rows) => ({ shape: [rows.length, rows[0].length], data: Float64Array.from(rows.flat()) });

/** A seeded animal that sweeps a model's range among place cells. Each call gives its next rows. */
export function simulate({ minRange, maxRange, numUnits, numChannels, markDimensions }, seed = 1) {
  const draw = () => (seed = (48271 * seed) % 2147483647) / 2147483647;
  const cells = Array.from({ length: numUnits ?? 2 * numChannels }, () => ({
    centre: minRange.map(draw),
    mark: Array.from({ length: markDimensions ?? 0 }, () => 60 * draw()),
  }));
  let time = 0;
  return (rows) => {
    const rowShape = numChannels ? [markDimensions, numChannels] : [numUnits];
    const width = rowShape.reduce((size, length) => size * length);
    const places = [];
    const data = new Float32Array(rows * width).fill(numChannels ? NaN : 0);
    for (let row = 0; row < rows; row++, time++) {
      const place = minRange.map((_, axis) => 0.5 + 0.49 * Math.sin(time * 0.11 * 1.37 ** axis));
      places.push(...place.map((share, axis) => minRange[axis] + share * (maxRange[axis] - minRange[axis])));
      cells.forEach(({ centre, mark }, cell) => {
        const chance = 0.03 + 0.6 * Math.exp(-((Math.hypot(...place.map((x, axis) => x - centre[axis])) / 0.3) ** 2));
        if (!numChannels) data[row * width + cell] = Number(draw() < chance) + Number(draw() < chance / 2);
        else if (draw() < chance) {
          mark.forEach(
            (mean, feature) => (data[row * width + feature * numChannels + (cell % numChannels)] = mean + 10 * draw()),
          );
        }
      });
    }
    return {
      covariates: { shape: [rows, minRange.length], data: Float32Array.from(places) },
      observations: { shape: [rows, ...rowShape], data },
    };
  };
}

export function encodeNext(next, rows, ...models) {
  const { covariates, observations } = next(rows);
  for (const model of models) model.encode(covariates, observations);
}

export function concatenate(batches) {
  const rows = batches.reduce((total, { shape }) => total + shape[0], 0);
  return { shape: [rows, ...batches[0].shape.slice(1)], data: batches.flatMap(({ data }) => [...data]) };
}
