import { constants } from 'node:os';
import { STOP_SIGNALS } from '../signals.js';

/** Hears the signals that ask a batch to stop, until `end`. */
export class Interruption {
  exitCode: number | undefined;
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;

  constructor(private readonly reasonFor: (signal: NodeJS.Signals) => string) {
    for (const name of STOP_SIGNALS) process.on(name, this.hear);
  }

  end(): void {
    for (const name of STOP_SIGNALS) process.off(name, this.hear);
  }

  private readonly hear = (signal: NodeJS.Signals): void => {
    this.exitCode ??= 128 + constants.signals[signal];
    this.controller.abort(this.reasonFor(signal));
  };
}
