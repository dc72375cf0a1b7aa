import type { Execution } from '../runtime/execution.js';
import type { SubjectSlot } from '../runtime/plan.js';

/** @internal Keeps a run from going idle while a program may still push into it. */
export class OpenInlets {
  /** A closed one has nothing to release. */
  private readonly releases = new Map<SubjectSlot, (() => void) | undefined>();

  constructor(
    private readonly execution: Execution,
    private readonly keepsAlive: boolean,
  ) {}

  open(slot: SubjectSlot): void {
    if (this.keepsAlive && !this.releases.has(slot)) this.releases.set(slot, this.execution.keepAlive());
  }

  close(slot: SubjectSlot): void {
    this.releases.get(slot)?.();
    this.releases.set(slot, undefined);
  }
}
