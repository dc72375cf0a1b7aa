import type { Scrubbed, ScrubRequest } from '../../../protocol.js';
import { ask } from '../../client.js';
import { box, button, html } from '../../dom.js';

export const ROWS_IN_VIEW = 600;
/** While the run goes on, the picture of all of it is made again when it has grown by this share. */
const GROWTH_TO_SHOW = 0.02;

type Span = NonNullable<ScrubRequest['span']>;

/** Chooses which part of the run is shown: the newest rows, those around a chosen one, or all. */
export class Scrubber {
  private readonly slider = html('input', { type: 'range', min: '0', ariaLabel: 'Moment of the run' });
  private readonly wholeButton = button('Whole run', () => this.showWhole(!this.isWhole));
  private readonly followButton = button('Newest', () => this.follow());
  readonly element = box('scrubber', this.slider, this.wholeButton, this.followButton);
  private rowCount = 0;
  private chosen: number | undefined;
  private isWhole = false;
  private isFinished = false;
  /** The rows that the strips have been sent. */
  private span: Span | undefined;
  private isAsking = false;
  private isStale = false;

  /** `show` is given nothing for the newest rows, which come by themselves. */
  constructor(
    private readonly node: string,
    private readonly show: (scrubbed?: Scrubbed) => void,
  ) {
    this.slider.oninput = () => this.choose(this.slider.valueAsNumber);
  }

  private get isFollowing(): boolean {
    return this.chosen === undefined && !this.isWhole;
  }

  grow(rowCount: number): void {
    this.rowCount = rowCount;
    this.slider.max = String(rowCount - 1);
    if (this.chosen === undefined) this.refresh();
  }

  choose(row: number): void {
    this.chosen = row;
    this.refresh();
  }

  /** At its end the whole run is shown, unless the user is looking at a part of it. */
  finish(): void {
    if (this.isFinished) return;
    this.isFinished = true;
    this.showWhole(this.isWhole || this.isFollowing);
  }

  private showWhole(isWhole: boolean): void {
    [this.isWhole, this.span] = [isWhole, undefined];
    this.refresh();
  }

  private follow(): void {
    this.chosen = undefined;
    this.showWhole(false);
  }

  private refresh(): void {
    this.slider.valueAsNumber = this.chosen ?? this.rowCount - 1;
    this.wholeButton.ariaPressed = String(this.isWhole);
    this.followButton.ariaPressed = String(this.isFollowing);
    if (this.isFollowing) return this.show();
    this.isStale = true;
    if (!this.isAsking) void this.askUntilFresh();
  }

  /** One request at a time, so that a drag does not queue them up. */
  private async askUntilFresh(): Promise<void> {
    this.isAsking = true;
    while (this.isStale && !this.isFollowing) {
      this.isStale = false;
      const row = this.chosen ?? this.rowCount - 1;
      const span = this.newSpanFor(row);
      this.span = span ?? this.span;
      const scrubbed = await ask<Scrubbed>('scrub', { node: this.node, row, span }).catch(() => undefined);
      if (scrubbed === undefined) this.span = undefined;
      else if (!this.isFollowing) this.show(scrubbed);
    }
    this.isAsking = false;
  }

  /** Undefined if the rows that are shown will do. */
  private newSpanFor(row: number): Span | undefined {
    const [from, to] = this.span ?? [0, 0];
    if (this.isWhole) return this.rowCount > to * (1 + GROWTH_TO_SHOW) ? [0, this.rowCount] : undefined;
    if (row >= from && row < to) return undefined;
    const start = Math.max(0, Math.min(row - ROWS_IN_VIEW / 2, this.rowCount - ROWS_IN_VIEW));
    return [start, Math.min(start + ROWS_IN_VIEW, this.rowCount)];
  }
}
