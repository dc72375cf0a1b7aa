// The simulated session on which upstream was timed: place cells in a 120 × 120 box, and a path that sweeps it.
export const ROWS = 20_000;
export const ENCODED_ROWS = 10_000;
const CHANNELS = 28;
const FEATURES = 4;

export const SORTED_MODEL = {
  minRange: [0, 0],
  maxRange: [120, 120],
  steps: [50, 50],
  covariateBandwidth: [5, 5],
  estimationMethod: 'KernelCompression',
  distanceThreshold: 1.5,
  sigmaRandomWalk: 6,
  numUnits: 104,
};

export const CLUSTERLESS_MODEL = {
  ...SORTED_MODEL,
  encoderType: 'ClusterlessMarks',
  numUnits: null,
  numChannels: CHANNELS,
  markDimensions: FEATURES,
  markBandwidth: new Array(FEATURES).fill(20),
};

function uniformDraws() {
  const modulus = 2 ** 31 - 1;
  let seed = 1;
  return () => (seed = (48271 * seed) % modulus) / modulus;
}

/** Walks the path, calling `spike(row, cell)` for each spike. Gives the covariates. */
function walk(cells, draw, spike) {
  const data = new Float32Array(2 * ROWS);
  for (let row = 0; row < ROWS; row++) {
    const x = 60 + 58 * Math.sin(0.0113 * row);
    const y = 60 + 58 * Math.sin(0.0071 * row);
    data.set([x, y], 2 * row);
    cells.forEach((cell, index) => {
      if (draw() < 0.002 + 0.2 * Math.exp(-((x - cell.x) ** 2 + (y - cell.y) ** 2) / 200)) spike(row, index);
    });
  }
  return { shape: [ROWS, 2], data };
}

function sortedSession(units) {
  const draw = uniformDraws();
  const cells = Array.from({ length: units }, () => ({ x: 120 * draw(), y: 120 * draw() }));
  const data = new Int32Array(ROWS * units);
  const covariates = walk(cells, draw, (row, unit) => (data[row * units + unit] = 1));
  return { covariates, observations: { shape: [ROWS, units], data } };
}

function clusterlessSession() {
  const draw = uniformDraws();
  const cells = Array.from({ length: 4 * CHANNELS }, () => ({
    x: 120 * draw(),
    y: 120 * draw(),
    means: Array.from({ length: FEATURES }, () => 50 + 200 * draw()),
  }));
  const data = new Float32Array(ROWS * FEATURES * CHANNELS).fill(NaN);
  const covariates = walk(cells, draw, (row, cell) =>
    cells[cell].means.forEach((mean, feature) => {
      data[(row * FEATURES + feature) * CHANNELS + (cell % CHANNELS)] = mean + 40 * (draw() - 0.5);
    }),
  );
  return { covariates, observations: { shape: [ROWS, FEATURES, CHANNELS], data } };
}

export function sessionFor({ encoderType, numUnits }) {
  return encoderType === 'ClusterlessMarks' ? clusterlessSession() : sortedSession(numUnits);
}

export function rowsOf({ shape, data }, from, count) {
  const width = data.length / shape[0];
  return { shape: [count, ...shape.slice(1)], data: data.subarray(from * width, (from + count) * width) };
}
