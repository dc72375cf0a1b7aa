import type { Axis, DecodedRow, PosteriorMap } from '../../../protocol.js';
import { Chart, type Brush } from '../chart.js';
import { aspectOf, imageOfRaster, maskOf, paintImage, paintTrail, spanOf } from '../paint.js';
import { COLOURS } from './colours.js';

/** One row's posterior over the arena, with its 95% region outlined, and the paths that led to it. */
export class ArenaMap {
  readonly chart: Chart;
  private shown: { readonly map: PosteriorMap; readonly trail: readonly DecodedRow[] } | undefined;

  constructor(private readonly axes: readonly Axis[]) {
    const [x, y] = axes.map((axis) => () => spanOf(axis));
    this.chart = new Chart({ x, y, aspect: aspectOf(axes), paint: (brush) => this.paint(brush) });
  }

  show(map: PosteriorMap, trail: readonly DecodedRow[]): void {
    this.shown = { map, trail };
    this.chart.draw();
  }

  private paint(brush: Brush): void {
    if (this.shown === undefined) return;
    const { map, trail } = this.shown;
    paintImage(brush, imageOfRaster(map.raster), spanOf(this.axes[0]), spanOf(this.axes[1]), true);
    this.outline(brush, map);
    const [decoded, truth] = [trail.map((row) => row.decoded), trail.map((row) => row.truth ?? [null, null])];
    paintTrail(brush, decoded, COLOURS.decoded);
    paintTrail(brush, truth, COLOURS.truth);
  }

  private outline({ context, pixel, x, y }: Brush, { raster: { columns, rows }, region }: PosteriorMap): void {
    const mask = maskOf(region, columns * rows);
    const isInside = (column: number, row: number): boolean =>
      column >= 0 && column < columns && mask[row * columns + column] === 1;
    const [across, up] = this.axes;
    const corner = (column: number, row: number): [number, number] => [
      x(across.from + ((across.to - across.from) * column) / columns),
      y(up.from + ((up.to - up.from) * row) / rows),
    ];
    const side = (from: [number, number], to: [number, number]): void => (
      context.moveTo(...from),
      context.lineTo(...to)
    );
    context.beginPath();
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const own = isInside(column, row);
        if (own !== isInside(column - 1, row)) side(corner(column, row), corner(column, row + 1));
        if (own !== isInside(column, row - 1)) side(corner(column, row), corner(column + 1, row));
      }
    }
    Object.assign(context, { strokeStyle: COLOURS.outline, lineWidth: pixel });
    context.stroke();
  }
}
