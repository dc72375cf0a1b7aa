import type { DecodedRow, DecoderData, PosteriorMap, Scrubbed } from '../../../protocol.js';
import { box, html, setText } from '../../dom.js';
import { brief } from '../../format.js';
import { KeyEntry } from '../chart.js';
import { FieldsPlot } from '../fields.js';
import { REGION_COLOUR } from '../paint.js';
import { keepNewest, type Plot } from '../plot.js';
import { COLOURS, STATE_COLOURS } from './colours.js';
import { ArenaMap } from './map.js';
import { ROWS_IN_VIEW, Scrubber } from './scrubber.js';
import { Strips } from './strips.js';

const ROWS_IN_STEP = 200;
const ROWS_IN_TRAIL = 40;

/** The posterior over time on each axis, and over the arena at one moment, with the true and decoded position on it. */
export class DecoderPlot implements Plot<DecoderData> {
  private newest: DecodedRow[] = [];
  private newestMap: PosteriorMap | undefined;
  private readonly strips: Strips;
  private readonly map: ArenaMap | undefined;
  private readonly scrubber: Scrubber;
  private readonly fields: FieldsPlot;
  private readonly unit = html('small');
  private readonly moment = html('span', { className: 'entry moment' });
  private readonly decoded = new KeyEntry('decoded', COLOURS.decoded);
  private readonly truth = new KeyEntry('true', COLOURS.truth);
  private readonly states: readonly KeyEntry[];

  constructor(body: HTMLElement, { axes, rows, stateNames }: DecoderData, node: string) {
    const hasStates = rows[0].states !== undefined;
    this.scrubber = new Scrubber(node, (scrubbed) => (scrubbed ? this.showScrubbed(scrubbed) : this.showNewest()));
    this.strips = new Strips(axes, hasStates, (row) => this.scrubber.choose(row));
    this.map = axes.length > 1 ? new ArenaMap(axes) : undefined;
    this.states = hasStates ? stateNames.map((name, state) => new KeyEntry(name, STATE_COLOURS[state])) : [];
    const entries = [this.truth, this.decoded, new KeyEntry('95% region', REGION_COLOUR), ...this.states];
    const fields = box('fields-panel');
    this.fields = new FieldsPlot(fields);
    const mapHeading = html('h4', {}, 'Posterior', html('small', {}, `${axes[1]?.name} against ${axes[0].name}`));
    this.truth.element.hidden = true;
    body.append(
      box(
        'decoder',
        this.map && box('map-panel', mapHeading, this.map.chart.element),
        box(
          'strips-panel',
          html('h4', {}, 'Posterior over time', this.unit),
          ...this.strips.charts.map(({ element }) => element),
          this.scrubber.element,
        ),
        fields,
      ),
      box('entries', ...entries.map(({ element }) => element), this.moment),
    );
  }

  add({ rows, rowCount, map, placeFields }: DecoderData): void {
    // When the decoder outruns the page, rows are skipped, and those before the gap no longer line up.
    const followsOn = rows.length === 0 || rows[0].row - 1 === this.newest.at(-1)?.row;
    this.newest = keepNewest(followsOn ? this.newest : [], rows, ROWS_IN_VIEW);
    this.newestMap = map;
    if (placeFields !== undefined) this.fields.add({ kind: 'fields', placeFields });
    this.scrubber.grow(rowCount);
  }

  finish(): void {
    this.scrubber.finish();
  }

  dispose(): void {
    for (const each of [...this.strips.charts, this.map?.chart, this.fields]) each?.dispose();
  }

  private showNewest(): void {
    const { newest } = this;
    this.strips.show(newest, Math.ceil(newest.length / ROWS_IN_STEP) * ROWS_IN_STEP);
    this.strips.draw();
    this.showMoment(newest.slice(-ROWS_IN_TRAIL), this.newestMap);
  }

  private showScrubbed({ rows = [], trail, map }: Scrubbed): void {
    if (rows.length > 0) this.strips.show(rows);
    this.strips.draw(trail.at(-1));
    if (trail.length > 0) this.showMoment(trail, map);
  }

  private showMoment(trail: readonly DecodedRow[], map: PosteriorMap | undefined): void {
    const { row, time, decoded, truth, states } = trail.at(-1)!;
    if (map !== undefined) this.map?.show(map, trail);
    setText(this.unit, this.strips.inSeconds ? 'seconds' : 'rows');
    setText(this.moment, time === undefined ? `at row ${row}` : `at ${brief(time)} s`);
    this.decoded.show(...decoded);
    this.truth.show(...(truth ?? []));
    this.truth.element.hidden &&= truth === undefined;
    this.states.forEach((entry, state) => entry.show(Number(states?.[state]?.toFixed(2))));
  }
}
