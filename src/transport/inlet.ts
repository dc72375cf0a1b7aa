import type { OperatorContext } from '../runtime/index.js';
import { Queue } from '../support/queue.js';

/** Lets events from outside into a run one at a time, in order even when the work that follows one has to pause. */
export class Inlet {
  private readonly waiting = new Queue<() => void>();
  private isDraining = false;

  constructor(private readonly context: OperatorContext) {}

  push(event: () => void): void {
    this.waiting.push(event);
    if (this.isDraining) return;
    this.isDraining = true;
    this.context.deliver(() => this.drain());
  }

  private drain(): void {
    const { trampoline } = this.context;
    while (this.waiting.length > 0) {
      this.waiting.shift()!();
      if (trampoline.interrupts()) return trampoline.afterwards(() => this.drain());
    }
    this.isDraining = false;
  }
}
