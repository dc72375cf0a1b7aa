import type { Axis, DecodedRow, DecoderData } from '../../protocol.js';
import { box, html } from '../dom.js';
import { Chart, KeyEntry, type Brush, type Range } from './chart.js';
import { FieldsPlot } from './fields.js';
import { imageOf, imageOfRaster, levelsOf, paintImage, paintTrail, RAMP_FLOOR } from './paint.js';
import { keepNewest, type Plot } from './plot.js';

const ROWS_IN_VIEW = 600;
const ROWS_IN_STEP = 200;
const ROWS_IN_TRAIL = 40;
const COLOURS = { truth: '#ffffff', decoded: '#ff7a3d' };
const STATES = ['stationary', 'random walk', 'uniform'];
const STATE_COLOURS = ['#9b5bb3', '#2b7fd0', '#2e9e62'];

type Row = DecodedRow & { readonly levels: readonly Uint8Array[] };

const spanOf = ({ from, to }: Axis): Range => [from, to];

/** The posterior over time on each axis, and over the arena now, with the true and decoded position on it. */
export class DecoderPlot implements Plot<DecoderData> {
  private rows: Row[] = [];
  private nextRow = 0;
  private mapImage = imageOf(0, 0, () => 0);
  private readonly strips: Chart[];
  private readonly map: Chart | undefined;
  private readonly states: Chart | undefined;
  private readonly fields: FieldsPlot;
  private readonly decoded = new KeyEntry('decoded', COLOURS.decoded);
  private readonly truth = new KeyEntry('true', COLOURS.truth);
  private readonly stateEntries = STATES.map((name, state) => new KeyEntry(name, STATE_COLOURS[state]));

  constructor(body: HTMLElement, { axes, rows, inSeconds }: DecoderData) {
    const [hasStates, hasTruth] = [rows[0].states !== undefined, rows[0].truth !== undefined];
    this.strips = axes.map((axis, index) => this.createStrip(axis, index, hasStates || index < axes.length - 1));
    if (axes.length > 1) this.map = this.createMap(axes);
    if (hasStates) this.states = this.createStates();
    const entries = [...(hasTruth ? [this.truth] : []), this.decoded, ...(hasStates ? this.stateEntries : [])];
    const heading = (text: string, note: string): HTMLElement => html('h4', {}, text, html('small', {}, note));
    const fields = box('fields-panel');
    this.fields = new FieldsPlot(fields);
    body.append(
      box(
        'decoder',
        this.map &&
          box('map-panel', heading('Posterior now', `${axes[1].name} against ${axes[0].name}`), this.map.element),
        box(
          'strips-panel',
          heading('Posterior over time', inSeconds ? 'seconds' : 'rows'),
          ...this.strips.map(({ element }) => element),
          this.states?.element,
        ),
        fields,
      ),
      box('entries', ...entries.map(({ element }) => element)),
    );
  }

  add({ firstRow, rows: added, map, placeFields }: DecoderData): void {
    const decodedRows = added.map((row) => ({ ...row, levels: row.marginals.map(levelsOf) }));
    // When the decoder outruns the page, rows are skipped, and those before the gap no longer line up.
    const rows = (this.rows = keepNewest(firstRow === this.nextRow ? this.rows : [], decodedRows, ROWS_IN_VIEW));
    this.nextRow = firstRow + added.length;
    const times = rows.map(({ time }) => time);
    this.strips.forEach((strip, axis) =>
      strip.draw(times, [rows.map(({ decoded }) => decoded[axis]), rows.map(({ truth }) => truth?.[axis] ?? null)]),
    );
    this.states?.draw(
      times,
      STATES.map((_, state) => rows.map(({ states }) => states![state])),
    );
    if (map !== undefined) this.mapImage = imageOfRaster(map);
    this.map?.draw();
    if (placeFields !== undefined) this.fields.add({ kind: 'fields', placeFields });

    const newest = rows.at(-1)!;
    this.decoded.show(...newest.decoded);
    this.truth.show(...(newest.truth ?? []));
    this.stateEntries.forEach((entry, state) => entry.show(Number(newest.states?.[state]?.toFixed(2))));
  }

  dispose(): void {
    for (const chart of [...this.strips, this.map, this.states]) chart?.dispose();
  }

  /** The window widens in steps while it fills, so that the picture is not always shrinking. */
  private timeSpan(rowCount = Math.ceil(this.rows.length / ROWS_IN_STEP) * ROWS_IN_STEP): Range {
    const { rows } = this;
    if (rows.length === 0) return [0, 1];
    const step = (rows.at(-1)!.time - rows[0].time) / (rows.length - 1) || 1;
    return [rows[0].time - step / 2, rows[0].time + (rowCount - 0.5) * step];
  }

  private createStrip(axis: Axis, index: number, hidesX: boolean): Chart {
    const paint = (brush: Brush): void => {
      const { rows } = this;
      const { context } = brush;
      context.fillStyle = RAMP_FLOOR;
      context.fillRect(0, 0, context.canvas.width, context.canvas.height);
      const image = imageOf(
        rows.length,
        rows[0]?.levels[index].length ?? 0,
        (row, cell) => rows[row].levels[index][cell],
      );
      paintImage(brush, image, this.timeSpan(rows.length), spanOf(axis), true);
    };
    const series = [
      // Dots, since an estimate that jumps has not been in between.
      { paths: () => null, points: { show: true, size: 2.5, width: 0, fill: COLOURS.decoded } },
      { stroke: COLOURS.truth, width: 1.75, points: { show: false } },
    ];
    return new Chart({ series, x: () => this.timeSpan(), y: () => spanOf(axis), yLabel: axis.name, hidesX, paint });
  }

  private createMap([across, up]: readonly Axis[]): Chart {
    const paint = (brush: Brush): void => {
      paintImage(brush, this.mapImage, spanOf(across), spanOf(up), true);
      const recent = this.rows.slice(-ROWS_IN_TRAIL);
      paintTrail(
        brush,
        recent.map(({ decoded }) => decoded),
        COLOURS.decoded,
      );
      paintTrail(
        brush,
        recent.map(({ truth }) => truth ?? [null, null]),
        COLOURS.truth,
      );
    };
    return new Chart({ x: () => spanOf(across), y: () => spanOf(up), paint });
  }

  private createStates(): Chart {
    const series = STATES.map((_, state) => ({ stroke: STATE_COLOURS[state], width: 1.5, points: { show: false } }));
    return new Chart({ series, x: () => this.timeSpan(), y: () => [0, 1], yLabel: 'state' });
  }
}
