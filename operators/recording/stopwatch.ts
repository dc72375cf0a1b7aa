import type { BinnedRecording } from '../../src/recording/binned-recording.js';
import type { OperatorContext } from '../../src/runtime/index.js';

/** The real time that decoding takes, whatever the run's clock says. It stands still while playback waits. */
export class Stopwatch {
  private total = 0;
  private since: number | undefined;

  get milliseconds(): number {
    return this.total + (this.since === undefined ? 0 : performance.now() - this.since);
  }

  start(): void {
    this.since ??= performance.now();
  }

  stop(): void {
    this.total = this.milliseconds;
    this.since = undefined;
  }
}

export function stopwatchOf(recording: BinnedRecording, context: OperatorContext): Stopwatch {
  return context.shared(recording, () => new Stopwatch());
}
