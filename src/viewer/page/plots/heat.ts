import type { HeatData, Raster } from '../../protocol.js';
import { box, html, setText } from '../dom.js';
import { brief } from '../format.js';
import { Chart, type Range } from './chart.js';
import { imageOf, imageOfRaster, levelsOf, paintImage, RAMP_GRADIENT } from './paint.js';
import { keepNewest, type Plot } from './plot.js';

const MOST_COLUMNS = 150;

/** A matrix as it is now. A vector is one column, and the earlier ones move off to the left. */
export class HeatPlot implements Plot<HeatData> {
  private image = imageOf(0, 0, () => 0);
  private xs: Range = [0, 1];
  private ys: Range = [0, 1];
  private vectors: (Raster & { cells: Uint8Array })[] = [];
  private readonly caption = html('span', { className: 'entry' });
  private readonly least = html('b');
  private readonly most = html('b');
  private readonly chart = new Chart({
    x: () => this.xs,
    y: () => this.ys,
    isUpsideDown: true,
    isCounted: true,
    paint: (brush) => paintImage(brush, this.image, this.xs, this.ys),
  });

  constructor(body: HTMLElement) {
    const ramp = html('i', { className: 'ramp' });
    ramp.style.background = RAMP_GRADIENT;
    const scale = html('span', { className: 'entry' }, this.least, ramp, this.most);
    body.append(this.chart.element, box('entries', scale, this.caption));
  }

  add({ shape, raster }: HeatData): void {
    const size = shape.reduce((product, length) => product * length, 1);
    const isVector = raster.rows === 1;
    const { least, most } = isVector ? this.addVector(raster) : raster;
    if (isVector) {
      [this.xs, this.ys] = [
        [0.5 - this.vectors.length, 0.5],
        [-0.5, (size || 1) - 0.5],
      ];
    } else {
      const rows = shape.find((length) => length !== 1) || 1;
      [this.xs, this.ys] = [
        [-0.5, (size / rows || 1) - 0.5],
        [-0.5, rows - 0.5],
      ];
      this.image = imageOfRaster(raster);
    }
    setText(this.least, brief(least));
    setText(this.most, brief(most));
    setText(this.caption, `shape [${shape.join(', ')}]${isVector ? ', the newest on the right' : ''}`);
    this.chart.draw();
  }

  dispose(): void {
    this.chart.dispose();
  }

  /** Each vector comes on a scale of its own, and all are shown on one. */
  private addVector(raster: Raster): Pick<Raster, 'least' | 'most'> {
    const alike = this.vectors.filter(({ columns }) => columns === raster.columns);
    const vectors = (this.vectors = keepNewest(alike, [{ ...raster, cells: levelsOf(raster.levels) }], MOST_COLUMNS));
    const least = Math.min(...vectors.map((vector) => vector.least ?? Infinity));
    const most = Math.max(...vectors.map((vector) => vector.most ?? -Infinity));
    this.image = imageOf(vectors.length, raster.columns, (column, row) => {
      const vector = vectors[column];
      if (vector.cells[row] === 0) return 0;
      const value = vector.least + ((vector.cells[row] - 1) / 254) * (vector.most - vector.least);
      return 1 + Math.round(most > least ? (254 * (value - least)) / (most - least) : 0);
    });
    return { least, most };
  }
}
