// A decoder with no memory (Zhang et al. 1998): the most likely place, given only the spikes in a window of time.
import { readFileSync } from 'node:fs';

/** The windows that are tried, in seconds. Each is tried ending with its bin, and centred on it. */
const WINDOWS = [0.1, 0.25, 0.5, 1, 1.5, 2, 3, 4];
/** While the window is chosen, only one bin in so many is decoded. */
const SKIPPED_WHILE_TUNING = 10;
const LEAST_RATE = 0.01;

function readRows(file) {
  const lines = readFileSync(file, 'utf8').split('\n');
  return lines.filter((line) => /^\d/.test(line)).map((line) => line.split(',').map(Number));
}

/** As decode.bonsai bins them. Row b of `before` has each unit's spikes before bin b. */
function binned({ Position, Spikes }) {
  const [samples, spikes] = [Position, Spikes].map(readRows);
  const units = spikes.reduce((most, [, unit]) => Math.max(most, unit + 1), 0);
  let next = 0;
  const counts = new Int32Array(units);
  const before = samples.map(([time]) => {
    for (; spikes[next]?.[0] < time; next++) counts[spikes[next][1]]++;
    return counts.slice();
  });
  return {
    times: samples.map(([time]) => time),
    places: samples.slice(0, -1).map(([, ...place]) => place),
    before,
    units,
  };
}

/** Kernel estimates of each unit's rate, at the grid points that the animal visited. */
function fieldsOf({ times, places, before, units }, split, grid, bandwidth) {
  const nearest = (points, x) =>
    points[Math.max(0, Math.min(points.length - 1, Math.round((x - points[0]) / (points[1] - points[0]))))];
  const cells = new Map();
  for (let bin = 0; bin < split; bin++) {
    const place = places[bin].map((x, axis) => nearest(grid[axis], x));
    if (!cells.has(place.join())) cells.set(place.join(), { place, seconds: 0, spikes: new Float64Array(units) });
    const cell = cells.get(place.join());
    cell.seconds += times[bin + 1] - times[bin];
    for (let unit = 0; unit < units; unit++) cell.spikes[unit] += before[bin + 1][unit] - before[bin][unit];
  }
  const points = [...cells.values()].map(({ place }) => place);
  const logRates = Array.from({ length: units }, () => new Float64Array(points.length));
  const totals = new Float64Array(points.length);
  points.forEach((point, at) => {
    const near = { seconds: 0, spikes: new Float64Array(units) };
    for (const { place, seconds, spikes } of cells.values()) {
      const squared = place.reduce((sum, x, axis) => sum + ((x - point[axis]) / bandwidth[axis]) ** 2, 0);
      if (squared > 25) continue;
      const weight = Math.exp(-squared / 2);
      near.seconds += weight * seconds;
      for (let unit = 0; unit < units; unit++) near.spikes[unit] += weight * spikes[unit];
    }
    near.spikes.forEach((spikes, unit) => {
      const rate = spikes / near.seconds + LEAST_RATE;
      logRates[unit][at] = Math.log(rate);
      totals[at] += rate;
    });
  });
  return { points, logRates, totals };
}

function errorsOf({ times, places, before }, { points, logRates, totals }, split, { back, ahead }, every) {
  const errors = [];
  const logs = new Float64Array(points.length);
  for (let bin = split; bin < places.length; bin += every) {
    const [from, to] = [Math.max(0, bin - back), Math.min(places.length, bin + 1 + ahead)];
    for (let at = 0; at < logs.length; at++) logs[at] = (times[from] - times[to]) * totals[at];
    logRates.forEach((own, unit) => {
      const count = before[to][unit] - before[from][unit];
      if (count > 0) for (let at = 0; at < logs.length; at++) logs[at] += count * own[at];
    });
    let best = 0;
    for (let at = 1; at < logs.length; at++) if (logs[at] > logs[best]) best = at;
    errors.push(Math.hypot(...places[bin].map((x, axis) => x - points[best][axis])));
  }
  return {
    medianError: Float64Array.from(errors).sort()[errors.length >> 1],
    meanError: errors.reduce((sum, error) => sum + error) / errors.length,
  };
}

/** Its errors on the second half, with the window that is best on that same half. It has Bonsai's grid and bandwidth. */
export function decodeWithoutMemory(files, { grid, settings }) {
  const recording = binned(files);
  const split = recording.places.length >> 1;
  const fields = fieldsOf(recording, split, grid, settings.Bandwidth);
  const windows = WINDOWS.flatMap((seconds) => {
    const others = Math.round(seconds / settings.BinWidth) - 1;
    return [
      { name: `${seconds} s`, back: others, ahead: 0 },
      { name: `${seconds} s, centred`, back: others - (others >> 1), ahead: others >> 1 },
    ];
  });
  const scores = windows.map((window) => errorsOf(recording, fields, split, window, SKIPPED_WHILE_TUNING).medianError);
  const best = windows[scores.indexOf(Math.min(...scores))];
  return { window: best.name, ...errorsOf(recording, fields, split, best, 1) };
}
