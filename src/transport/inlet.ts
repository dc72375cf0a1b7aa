import type { OperatorContext } from '../runtime/index.js';
import { ShohinError } from '../support/errors.js';
import { Queue } from '../support/queue.js';
import { MEGABYTE } from '../support/text-file.js';

const MOST_WAITING_BYTES = 256 * MEGABYTE;
/** About what it costs to keep an event, apart from what it carries. */
const EVENT_BYTES = 256;

/** Lets events from outside into a run one at a time, in order even when the work that follows one has to pause. */
export class Inlet {
  private readonly waiting = new Queue<{ event: () => void; size: number }>();
  private backlog = 0;
  private isDraining = false;

  constructor(private readonly context: OperatorContext) {}

  push(event: () => void, byteCount = 0): void {
    if (this.backlog > MOST_WAITING_BYTES) {
      const message = `input comes faster than the run takes it, and is past the limit of ${MOST_WAITING_BYTES / MEGABYTE} MB behind`;
      return this.context.fail(new ShohinError('limit', message));
    }
    this.waiting.push({ event, size: EVENT_BYTES + byteCount });
    this.backlog += EVENT_BYTES + byteCount;
    if (this.isDraining) return;
    this.isDraining = true;
    this.context.deliver(() => this.drain());
  }

  private drain(): void {
    const { trampoline } = this.context;
    while (this.waiting.length > 0) {
      const { event, size } = this.waiting.shift();
      this.backlog -= size;
      event();
      if (trampoline.interrupts()) return trampoline.afterwards(() => this.drain());
    }
    this.isDraining = false;
  }
}
