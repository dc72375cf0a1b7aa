import type { Terminal } from '../terminal.js';

const BAR_WIDTH = 24;

/** The bar that a terminal shows while jobs run. */
export class Progress {
  private readonly start = Date.now();
  private ended = 0;
  private failed = 0;

  constructor(
    private readonly terminal: Terminal,
    private readonly total: number,
  ) {
    if (total > 0) this.show();
  }

  add(isDone: boolean): void {
    this.ended += 1;
    this.failed += Number(!isDone);
    this.show();
  }

  end(): void {
    this.terminal.progress('');
  }

  private show(): void {
    const { ended, failed, total } = this;
    const bar = '#'.repeat(Math.floor((BAR_WIDTH * ended) / total)).padEnd(BAR_WIDTH, '.');
    const seconds = (((Date.now() - this.start) / ended) * (total - ended)) / 1000;
    const left = seconds < 120 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
    const parts = [
      `[${bar}] ${ended} of ${total}`,
      failed > 0 && `${failed} failed`,
      ended > 0 && `about ${left} left`,
    ];
    this.terminal.progress(parts.filter(Boolean).join(', '));
  }
}
