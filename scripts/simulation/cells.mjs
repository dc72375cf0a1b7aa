/** Place cells with one Gaussian field each. A cell is its rate, in spikes a second, as a function of place. */
export function placeCells(random, { count, axes, size, fieldWidth, peakRate, backgroundRate }) {
  return Array.from({ length: count }, () => {
    const centre = Array.from({ length: axes }, () => random.uniform(0, size));
    const width = fieldWidth * random.uniform(0.7, 1.3);
    const peak = peakRate * random.uniform(0.5, 1.5);
    return (place) => {
      const distance = Math.hypot(...place.map((value, axis) => value - centre[axis]));
      return backgroundRate + peak * Math.exp(-0.5 * (distance / width) ** 2);
    };
  });
}

/** A row of spike counts for each place on the path. */
export function spikeCounts(random, cells, path, rate) {
  return path.map((place) => cells.map((cell) => random.poisson(cell(place) / rate)));
}
