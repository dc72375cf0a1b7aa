import { forage } from './animal.mjs';
import { placeCells, spikeCounts } from './cells.mjs';
import { createRandom } from './random.mjs';

const LABEL = '# Simulated by scripts/simulate.mjs: no animal was recorded. Seconds and centimetres.';

/** The text of a position file and a spike file, for an animal that forages among place cells. */
export function simulateOpenField({ seed = 2024, axes = 2, size = 100, rate = 30, seconds = 480, units = 48 } = {}) {
  const random = createRandom(seed);
  const cells = placeCells(random, {
    count: units,
    axes,
    size,
    fieldWidth: size / 10,
    peakRate: 12,
    backgroundRate: 0.1,
  });
  const path = forage(random, { axes, size, speed: size / 7, rate, seconds });
  const spikes = spikeCounts(random, cells, path.slice(0, -1), rate)
    .flatMap((row, bin) =>
      row.flatMap((count, unit) => Array.from({ length: count }, () => [(bin + random.uniform()) / rate, unit])),
    )
    .sort(([a], [b]) => a - b);

  const table = (header, rows) => `${[LABEL, header, ...rows].join('\n')}\n`;
  const digits = Math.max(0, 3 - Math.floor(Math.log10(size)));
  return {
    position: table(
      ['time', ...'xyz'.slice(0, axes)].join(),
      path.map((place, i) => [(i / rate).toFixed(4), ...place.map((value) => value.toFixed(digits))].join()),
    ),
    spikes: table(
      'time,unit',
      spikes.map(([time, unit]) => `${time.toFixed(4)},${unit}`),
    ),
  };
}
