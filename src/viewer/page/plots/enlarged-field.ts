import type { PlaceFields } from '../../protocol.js';
import { box, button, html, setText } from '../dom.js';
import { brief } from '../format.js';
import { Chart, SERIES_COLOURS } from './chart.js';
import { aspectOf, imageOfRaster, levelsOf, paintImage, RAMP_GRADIENT, spanOf } from './paint.js';

/** One unit's place field in a dialog, with its axes and its scale. */
export class EnlargedField {
  private readonly heading = html('h3');
  private readonly peak = html('b');
  private readonly chart: Chart;
  private readonly dialog: HTMLDialogElement;

  constructor(
    private placeFields: PlaceFields,
    private unit: number,
    onClose: () => void,
  ) {
    const { axes, measure } = placeFields;
    const [x, y] = axes.map((axis) => () => spanOf(axis));
    const series = [{ stroke: SERIES_COLOURS[0], fill: `${SERIES_COLOURS[0]}55`, width: 1.5, points: { show: false } }];
    this.chart =
      axes.length === 1
        ? new Chart({ series, x, yLabel: measure })
        : new Chart({
            x,
            y,
            aspect: aspectOf(axes),
            paint: (brush) => paintImage(brush, imageOfRaster(this.field.raster), x(), y()),
          });
    const ramp = html('i', { className: 'ramp' });
    ramp.style.background = RAMP_GRADIENT;
    const scale = axes.length === 1 ? ['peak', this.peak] : [html('b', {}, '0'), ramp, this.peak];
    const against = axes.length === 1 ? `along ${axes[0].name}` : `${axes[1].name} against ${axes[0].name}`;
    const bar = box(
      'bar',
      this.heading,
      html('span', { className: 'type' }, against),
      button('‹', () => this.step(-1), 'Previous unit'),
      button('›', () => this.step(1), 'Next unit'),
      button('×', () => this.close(), 'Close this field'),
    );
    const key = box('entries', html('span', { className: 'entry' }, ...scale, measure));
    this.dialog = html('dialog', { className: 'plot card enlarged' }, bar, box('body', this.chart.element, key));
    this.dialog.onclick = ({ target }) => target === this.dialog && this.close();
    this.dialog.onclose = () => {
      this.chart.dispose();
      this.dialog.remove();
      onClose();
    };
    document.body.append(this.dialog);
    this.dialog.showModal();
    this.show(placeFields);
  }

  private get field(): PlaceFields['fields'][number] {
    return this.placeFields.fields[this.unit];
  }

  show(placeFields: PlaceFields): void {
    this.placeFields = placeFields;
    this.unit %= placeFields.fields.length;
    const { name, raster } = this.field;
    setText(this.heading, `Unit ${name}`);
    setText(this.peak, brief(raster.most));
    if (placeFields.axes.length > 1) return this.chart.draw();
    const [from, to] = spanOf(placeFields.axes[0]);
    const rates = [...levelsOf(raster.levels)].map((level) => ((level - 1) / 254) * raster.most);
    this.chart.draw(
      rates.map((_, cell) => from + ((cell + 0.5) * (to - from)) / rates.length),
      [rates],
    );
  }

  close(): void {
    this.dialog.close();
  }

  private step(by: number): void {
    this.unit += by + this.placeFields.fields.length;
    this.show(this.placeFields);
  }
}
