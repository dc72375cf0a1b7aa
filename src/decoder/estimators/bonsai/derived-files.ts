// What follows from the kernels. We never read these files, but upstream does not load a model without them.
import type { Density } from '../../density/density.js';
import { Factorizer } from '../../density/factors.js';
import type { ModelSettings } from '../../options.js';
import { PRECISIONS } from '../../precision.js';
import { ENCODER_FOLDER } from '../../saved/layout.js';
import { isClusterless } from '../../settings.js';
import type { Tensor } from '../../tensor.js';
import type { Encoder } from './encoder.js';
import { EMPTY } from './kernels-file.js';
import { ratesOf } from './rates.js';

/** A table larger than this is written empty: upstream computes it again before it uses it. */
const MOST_VALUES = 2 ** 24;
const LOG_OF_ZERO = -3.4028234663852886e38;

function finiteLog(value: number): number {
  return Math.max(LOG_OF_ZERO, Math.log(value));
}

export function* derivedFiles(settings: ModelSettings, encoder: Encoder): Generator<[path: string, tensor?: Tensor]> {
  const { spikeCounts, rows, densities } = encoder;
  const logRates = Float32Array.from(spikeCounts, (count) => Math.log(count / rows));
  yield [`${ENCODER_FOLDER}/rates.bin`, rows > 0 ? { shape: [logRates.length], data: logRates } : EMPTY];
  const source = isClusterless(settings) ? 'channel' : 'unit';
  yield [`${ENCODER_FOLDER}/${source}Intensities.bin`, intensitiesFile(settings, encoder)];
  if (!isClusterless(settings)) return;

  const occupancy = encoder.occupancy.onGrid();
  const logs = PRECISIONS[settings.scalarType].Array.from(occupancy?.map(finiteLog) ?? []);
  yield [`${ENCODER_FOLDER}/covariateDensity.bin`, occupancy ? { shape: [logs.length], data: logs } : EMPTY];
  for (const [channel, density] of densities.entries()) {
    yield [`${ENCODER_FOLDER}/channelEstimation${channel}`];
    yield [`${ENCODER_FOLDER}/channelEstimates${channel}.bin`, estimatesFile(settings, encoder, density)];
  }
}

/** log λ, a row for each source; 0 for one that has not spiked. */
function intensitiesFile({ scalarType }: ModelSettings, encoder: Encoder): Tensor {
  const precision = PRECISIONS[scalarType];
  const { size } = encoder.evaluator.grid;
  const { spikeCounts } = encoder;
  if (encoder.rows === 0 || spikeCounts.length * size > MOST_VALUES) return EMPTY;
  const data = new precision.Array(spikeCounts.length * size);
  spikeCounts.forEach((count, source) => {
    if (count > 0) data.set(ratesOf(encoder, source, precision).map(finiteLog), source * size);
  });
  return { shape: [spikeCounts.length, size], data };
}

/** Each kernel of a channel on the grid, N×K. */
function estimatesFile({ scalarType }: ModelSettings, { evaluator }: Encoder, density: Density): Tensor {
  const { size, shape } = evaluator.grid;
  const { count, bandwidth, blocks } = density;
  if (count === 0 || count * size > MOST_VALUES) return EMPTY;
  const data = new PRECISIONS[scalarType].Array(size * count);
  const constant = (2 * Math.PI) ** (-bandwidth.length / 2);
  const factorizer = new Factorizer(evaluator.grid, PRECISIONS[scalarType].leastDensity);
  let column = 0;
  for (const block of blocks) {
    const { left, right } = factorizer.factorsOf(block);
    const heights = block.writeHeights(shape.length);
    const [lines, columns] = [left.length / block.count, right.length / block.count];
    for (let kernel = 0; kernel < block.count; kernel++, column++) {
      for (let line = 0, point = 0; line < lines; line++) {
        const factor = constant * heights[kernel] * left[line * block.count + kernel];
        for (let at = kernel * columns; at < (kernel + 1) * columns; at++) {
          data[point++ * count + column] = factor * right[at];
        }
      }
    }
  }
  return { shape: [size, count], data };
}
