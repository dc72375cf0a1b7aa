import type { Encoder } from './encoder.js';
import type { Precision } from '../../precision.js';

/** λ = r · p / π of one unit or channel, in spikes a row: 0 where occupancy underflows, and for one yet to spike. */
export function ratesOf(encoder: Encoder, source: number, { leastOccupancy }: Precision): Float64Array {
  const rates = new Float64Array(encoder.evaluator.grid.size);
  const occupancy = encoder.occupancy.onGrid();
  const density = encoder.densities[source].onGrid();
  if (!occupancy || !density) return rates;
  const meanRate = encoder.spikeCounts[source] / encoder.rows;
  for (let point = 0; point < rates.length; point++) {
    if (occupancy[point] >= leastOccupancy) rates[point] = (meanRate * density[point]) / occupancy[point];
  }
  return rates;
}
