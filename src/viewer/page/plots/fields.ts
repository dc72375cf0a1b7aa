import type { FieldsData, PlaceFields, Raster } from '../../protocol.js';
import { markup } from '../../drawing/markup.js';
import { box, button, html, toSvg } from '../dom.js';
import { brief } from '../format.js';
import { SERIES_COLOURS } from './chart.js';
import { EnlargedField } from './enlarged-field.js';
import { aspectOf, imageOfRaster, levelsOf } from './paint.js';
import type { Plot } from './plot.js';

function curveOf({ columns, levels }: Raster): SVGElement {
  const points = [...levelsOf(levels)].map((level, column) => `${column},${256 - level}`);
  const outline = `0,256 ${points.join(' ')} ${columns - 1},256`;
  const frame = { viewBox: `0 0 ${Math.max(1, columns - 1)} 256`, preserveAspectRatio: 'none' };
  return toSvg(markup('svg', frame, markup('polygon', { points: outline, fill: SERIES_COLOURS[0] })));
}

/** A small picture of where each unit fires, each scaled to its own peak. A click enlarges one. */
export class FieldsPlot implements Plot<FieldsData> {
  private readonly heading = html('h4', {}, 'Place fields');
  private readonly tiles = box('tiles');
  private placeFields: PlaceFields | undefined;
  private enlarged: EnlargedField | undefined;

  constructor(body: HTMLElement) {
    body.append(this.heading, this.tiles);
  }

  add({ placeFields }: FieldsData): void {
    const { axes, fields, unitCount, measure } = (this.placeFields = placeFields);
    const counted = fields.length < unitCount ? `${fields.length} of ${unitCount}` : unitCount;
    this.heading.replaceChildren('Place fields', html('small', {}, `${counted} units`));
    this.tiles.style.setProperty('--aspect', String(axes.length === 1 ? 1 : aspectOf(axes)));
    // The buttons stay while a model learns, so that neither a click nor the focus is lost.
    if (this.tiles.childElementCount !== fields.length)
      this.tiles.replaceChildren(...fields.map((_, unit) => this.tileOf(unit)));
    fields.forEach(({ name, raster }, unit) => {
      const title = `Unit ${name}: at most ${brief(raster.most)} ${measure}`;
      const picture = axes.length === 1 ? curveOf(raster) : imageOfRaster(raster);
      const tile = Object.assign(this.tiles.children[unit], { title, ariaLabel: title });
      tile.replaceChildren(html('figure', {}, picture, html('figcaption', {}, name)));
    });
    this.enlarged?.show(placeFields);
  }

  dispose(): void {
    this.enlarged?.close();
  }

  private tileOf(unit: number): HTMLElement {
    return button(
      '',
      () => (this.enlarged = new EnlargedField(this.placeFields!, unit, () => (this.enlarged = undefined))),
    );
  }
}
