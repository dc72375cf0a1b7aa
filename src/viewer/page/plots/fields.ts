import type { FieldsData, Raster } from '../../protocol.js';
import { markup } from '../../drawing/markup.js';
import { box, html, toSvg } from '../dom.js';
import { brief } from '../format.js';
import { SERIES_COLOURS } from './chart.js';
import { imageOfRaster, levelsOf } from './paint.js';
import type { Plot } from './plot.js';

function curveOf({ columns, levels }: Raster): SVGElement {
  const points = [...levelsOf(levels)].map((level, column) => `${column},${256 - level}`);
  const outline = `0,256 ${points.join(' ')} ${columns - 1},256`;
  const frame = { viewBox: `0 0 ${Math.max(1, columns - 1)} 256`, preserveAspectRatio: 'none' };
  return toSvg(markup('svg', frame, markup('polygon', { points: outline, fill: SERIES_COLOURS[0] })));
}

/** A small picture of where each unit fires, each scaled to its own peak. */
export class FieldsPlot implements Plot<FieldsData> {
  private readonly heading = html('h4', {}, 'Place fields');
  private readonly tiles = box('tiles');

  constructor(body: HTMLElement) {
    body.append(this.heading, this.tiles);
  }

  add({ placeFields }: FieldsData): void {
    const { axes, fields, unitCount, measure } = placeFields;
    const counted = fields.length < unitCount ? `${fields.length} of ${unitCount}` : unitCount;
    this.heading.replaceChildren('Place fields', html('small', {}, `${counted} units`));
    this.tiles.replaceChildren(
      ...fields.map(({ name, raster }) =>
        html(
          'figure',
          { title: `${name}: at most ${brief(raster.most)} ${measure}` },
          axes.length === 1 ? curveOf(raster) : imageOfRaster(raster),
          html('figcaption', {}, name),
        ),
      ),
    );
  }
}
