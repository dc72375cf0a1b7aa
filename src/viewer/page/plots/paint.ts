import type { Axis, Numbers, Raster, Runs } from '../../protocol.js';
import type { Brush, Range } from './chart.js';

/** From night blue through teal to pale yellow: lightness rises evenly, and orange and white stand out on it. */
const RAMP_STOPS = [
  [16, 22, 48],
  [38, 72, 140],
  [30, 140, 158],
  [104, 200, 138],
  [246, 240, 140],
];
const RAMP = Array.from({ length: 256 }, (_, level) => {
  if (level === 0) return [226, 230, 235, 255];
  const position = ((level - 1) / 254.001) * (RAMP_STOPS.length - 1);
  const [low, high] = RAMP_STOPS.slice(Math.floor(position));
  return [...low.map((channel, index) => channel + (high[index] - channel) * (position % 1)), 255];
});

/** The 95% region is lit, so that it shows even where the posterior is faint. */
const LIT_RAMP = RAMP.map((colour) => colour.map((channel) => channel + (255 - channel) * 0.24));
export const REGION_COLOUR = `rgb(${LIT_RAMP[1].slice(0, 3).join(' ')})`;

export const RAMP_GRADIENT = `linear-gradient(to right, ${RAMP_STOPS.map((stop) => `rgb(${stop.join(' ')})`).join(', ')})`;
export const RAMP_FLOOR = `rgb(${RAMP_STOPS[0].join(' ')})`;

export const levelsOf = (base64: string): Uint8Array => Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));

export const spanOf = ({ from, to }: Axis): Range => [from, to];

/** An arena's width over its height. Axes whose spans are far apart are taken to have different units. */
export function aspectOf([across, up]: readonly Axis[]): number {
  const aspect = (across.to - across.from) / (up.to - up.from);
  return aspect > 1 / 8 && aspect < 8 ? aspect : 1;
}

export function maskOf(runs: Runs, length: number): Uint8Array {
  const mask = new Uint8Array(length);
  for (let run = 0; run < runs.length; run += 2) mask.fill(1, runs[run], runs[run + 1]);
  return mask;
}

/** A picture with one pixel for each cell. */
export function imageOf(
  columns: number,
  rows: number,
  levelAt: (column: number, row: number) => number,
  isLit?: (column: number, row: number) => boolean,
): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width: columns || 1, height: rows || 1 });
  const image = new ImageData(canvas.width, canvas.height);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const colour = (isLit?.(column, row) ? LIT_RAMP : RAMP)[levelAt(column, row)];
      for (let channel = 0; channel < 4; channel++) image.data[at++] = colour[channel];
    }
  }
  canvas.getContext('2d')!.putImageData(image, 0, 0);
  return canvas;
}

export function imageOfRaster({ columns, rows, levels }: Raster): HTMLCanvasElement {
  const cells = levelsOf(levels);
  return imageOf(columns, rows, (column, row) => cells[row * columns + column]);
}

/** Stretches a picture over a range of the data, its first row at `ys[0]`. */
export function paintImage(
  { context, x, y }: Brush,
  image: HTMLCanvasElement,
  xs: Range,
  ys: Range,
  isSmooth = false,
): void {
  context.save();
  context.imageSmoothingEnabled = isSmooth;
  context.transform(x(xs[1]) - x(xs[0]), 0, 0, y(ys[1]) - y(ys[0]), x(xs[0]), y(ys[0]));
  context.drawImage(image, 0, 0, 1, 1);
  context.restore();
}

/** A path through points that fades towards the oldest, with a dot on the newest. */
export function paintTrail({ context, pixel, x, y }: Brush, points: readonly Numbers[], colour: string): void {
  const places = points.map(([across, up]) =>
    across === null || up === null ? undefined : ([x(across), y(up)] as const),
  );
  Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.5 * pixel, lineCap: 'round' });
  places.forEach((place, index) => {
    const before = places[index - 1];
    if (place === undefined || before === undefined) return;
    context.globalAlpha = 0.1 + (0.9 * index) / places.length;
    context.beginPath();
    context.moveTo(...before);
    context.lineTo(...place);
    context.stroke();
  });
  context.globalAlpha = 1;
  const newest = places.at(-1);
  if (newest === undefined) return;
  context.beginPath();
  context.arc(...newest, 4.5 * pixel, 0, 2 * Math.PI);
  context.fill();
  context.strokeStyle = RAMP_FLOOR;
  context.stroke();
}
