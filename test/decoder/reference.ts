// The decoder as its definition reads: every kernel at every point, and N×N matrices. It shares no code with the real one.
const sum = (values) => values.reduce((total, value) => total + value, 0);
const product = (values) => values.reduce((total, value) => total * value, 1);
const scaledToOne = (values) => ((total) => values.map((value) => value / total))(sum(values));
const squaredDistance = (one, other) => sum(one.map((value, axis) => (value - other[axis]) ** 2));

export function rowsOf({ shape, data }) {
  const width = product(shape.slice(1));
  return Array.from({ length: shape[0] }, (_, row) => Array.from(data.slice(row * width, (row + 1) * width)));
}

function addSample(kernels, sample, bandwidth, { estimationMethod, distanceThreshold, kernelLimit = Infinity }) {
  const fresh = { weight: 1, mean: sample, width: bandwidth };
  if (estimationMethod !== 'KernelCompression') {
    if (kernels.push(fresh) > kernelLimit) kernels.shift();
    return;
  }
  const distances = kernels.map(({ mean, width }) =>
    Math.sqrt(sum(sample.map((x, a) => (x - mean[a]) ** 2 / width[a]))),
  );
  const least = Math.min(...distances);
  if (least > (distanceThreshold ?? -Infinity) && kernels.length < kernelLimit) return void kernels.push(fresh);
  const nearest = distances.indexOf(least);
  const pair = [kernels[nearest], fresh];
  const weight = pair[0].weight + 1;
  const average = (of) => sum(pair.map((kernel) => kernel.weight * of(kernel))) / weight;
  const mean = sample.map((_, a) => average((kernel) => kernel.mean[a]));
  const width = sample.map((_, a) => average((kernel) => kernel.width[a] + kernel.mean[a] ** 2) - mean[a] ** 2);
  kernels[nearest] = { weight, mean, width };
}

function kernelAt({ weight, mean, width }, point, firstAxis = 0) {
  const widths = width.slice(firstAxis, firstAxis + point.length);
  const exponent = -0.5 * sum(point.map((x, a) => ((x - mean[firstAxis + a]) / widths[a]) ** 2));
  return (weight * Math.exp(exponent)) / Math.sqrt(product(widths));
}

function transitionMatrix(type, points, sigma) {
  const gaussian = (one, other) => Math.exp((-0.5 * squaredDistance(one, other)) / sigma);
  const entry = {
    RandomWalk: gaussian,
    ReciprocalGaussian: (one, other) => 1 - gaussian(one, other),
    Stationary: (one, other) => Number(one === other),
    Uniform: () => 1,
  }[type];
  return points.map((one) => scaledToOne(points.map((other) => entry(one, other))));
}

function classifierMatrix(points, { sigmaRandomWalk, stayProbability = 0.99, mixStates }) {
  const size = points.length;
  const movements = ['Stationary', 'RandomWalk', 'Uniform'].map((type) =>
    transitionMatrix(type, points, sigmaRandomWalk),
  );
  const matrix = Array.from({ length: 3 * size }, () => new Array(3 * size).fill(0));
  for (const i of [0, 1, 2]) {
    for (const j of [0, 1, 2]) {
      const share = i === j ? stayProbability : (1 - stayProbability) / 2;
      movements[i === 2 ? 2 : j].forEach((entries, row) =>
        entries.forEach(
          (entry, column) => (matrix[j * size + row][(mixStates ? i : j) * size + column] += share * entry),
        ),
      );
    }
  }
  return matrix;
}

export function referenceModel(options) {
  const { minRange, maxRange, steps, covariateBandwidth, markBandwidth, numChannels, numUnits } = options;
  const isClassifier = options.decoderType === 'HybridStateSpaceClassifier';
  const epsilon = options.scalarType === 'Float64' ? 2 ** -52 : 2 ** -23;
  const points = steps.reduce(
    (prefixes, count, a) =>
      prefixes.flatMap((prefix) =>
        Array.from({ length: count }, (_, i) => [
          ...prefix,
          minRange[a] + ((maxRange[a] - minRange[a]) * i) / (count - 1 || 1),
        ]),
      ),
    [[]],
  );
  const matrix = isClassifier
    ? classifierMatrix(points, options)
    : transitionMatrix(options.transitionsType ?? 'RandomWalk', points, options.sigmaRandomWalk);
  const rowShape = isClassifier ? [3, ...steps] : steps;
  const uniform = matrix.map(() => 1 / matrix.length);

  const occupancy = [];
  const sources = Array.from({ length: numChannels ?? numUnits }, () => ({ kernels: [], spikes: 0 }));
  let encodedRows = 0;
  let last;

  /** The marks of one source in a row; a sorted spike has an empty one. */
  const marksOf = (row, source) => {
    if (!numChannels) return new Array(row[source]).fill([]);
    const mark = row.filter((_, index) => index % numChannels === source);
    return mark.some(Number.isNaN) ? [] : [mark];
  };
  const onGrid = (kernel) => (kernel.onGrid ??= points.map((point) => kernelAt(kernel, point)));
  const sumOnGrid = (kernels, heightOf) => {
    const values = points.map(() => 0);
    for (const kernel of kernels) {
      const height = heightOf(kernel);
      onGrid(kernel).forEach((value, x) => (values[x] += height * value));
    }
    return values;
  };
  const densityOf = (kernels) => scaledToOne(sumOnGrid(kernels, () => 1));
  const placeFields = () => {
    const pi = densityOf(occupancy);
    return sources.map(({ kernels, spikes }) =>
      densityOf(kernels).map((p, x) => (spikes > 0 ? ((spikes / encodedRows) * p) / pi[x] : 0)),
    );
  };

  const likelihoodsOf = (observations, ignoreNoSpikes) => {
    const pi = densityOf(occupancy);
    const rates = placeFields();
    const ratesAt = (source, mark) =>
      numChannels
        ? sumOnGrid(sources[source].kernels, (k) => kernelAt(k, mark, steps.length)).map((value, x) => value / pi[x])
        : rates[source];
    return rowsOf(observations).map((row) => {
      const heard = sources.map((_, source) => marksOf(row, source).map((mark) => ratesAt(source, mark)));
      const logs = points.map((_, x) =>
        sum(
          sources.map(({ spikes }, source) => {
            if (spikes === 0) return 0;
            return sum(heard[source].map((rate) => Math.log(rate[x]))) - (ignoreNoSpikes ? 0 : rates[source][x]);
          }),
        ),
      );
      const greatest = Math.max(...logs);
      return scaledToOne(logs.map((log) => Math.exp(log - greatest)));
    });
  };

  const update = (prior, likelihood) =>
    scaledToOne(prior.map((p, index) => p * likelihood[index % points.length])).map((p) => Math.max(p, epsilon));
  const filter = (likelihoods, state) =>
    likelihoods.map((likelihood) => {
      const prior = state
        ? matrix.map((entries) => sum(entries.map((entry, column) => entry * state[column])))
        : uniform;
      return (state = update(prior, likelihood));
    });
  const asTensor = (rows) => ({ shape: [rows.length, ...rowShape], data: rows.flat() });

  return {
    points,
    placeFields: () => ({ shape: [sources.length, ...steps], data: placeFields().flat() }),
    occupancy: () => ({ shape: steps, data: densityOf(occupancy) }),

    encode(covariates, observations) {
      const places = rowsOf(covariates);
      for (const place of places) addSample(occupancy, place, covariateBandwidth, options);
      rowsOf(observations).forEach((row, index) => {
        encodedRows++;
        sources.forEach((source, number) => {
          for (const mark of marksOf(row, number)) {
            const sample = [...(places[index] ?? places[0]), ...mark];
            addSample(source.kernels, sample, [...covariateBandwidth, ...(markBandwidth ?? [])], options);
            source.spikes++;
          }
        });
      });
    },

    decode(observations, { ignoreNoSpikes = false } = {}) {
      const rows = filter(likelihoodsOf(observations, ignoreNoSpikes), last);
      last = rows.at(-1);
      return asTensor(rows);
    },

    smooth(observations) {
      const likelihoods = likelihoodsOf(observations, false);
      const rows = filter(likelihoods);
      let message = uniform;
      for (let row = rows.length - 1; row >= 0; row--) {
        rows[row] = scaledToOne(rows[row].map((p, index) => p * message[index]));
        const later = update(message, likelihoods[row]);
        message = matrix.map((_, column) => sum(matrix.map((entries, index) => entries[column] * later[index])));
      }
      return asTensor(rows);
    },
  };
}

export function referenceSummary(points, posterior) {
  const rows = rowsOf(posterior).map((row) => {
    const masses = points.map((_, x) => sum(row.filter((_, index) => index % points.length === x)));
    const centre = points[0].map((_, a) => sum(points.map((point, x) => point[a] * masses[x])) / sum(masses));
    return {
      map: points[masses.indexOf(Math.max(...masses))],
      centerOfMass: centre,
      spread: [Math.sqrt(sum(points.map((point, x) => masses[x] * squaredDistance(point, centre))))],
    };
  });
  const member = (name) => ({ shape: [rows.length, rows[0][name].length], data: rows.flatMap((row) => row[name]) });
  return { map: member('map'), centerOfMass: member('centerOfMass'), spread: member('spread') };
}
