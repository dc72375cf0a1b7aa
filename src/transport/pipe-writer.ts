import { closeSync, constants, openSync, writeSync } from 'node:fs';
import type { OperatorContext } from '../runtime/index.js';
import { shownPath } from '../support/paths.js';
import { atExit } from './at-exit.js';
import { writeFault, type Destination } from './destination.js';
import { Outflow, PATIENCE_MILLISECONDS, type Pacing } from './outflow.js';

const LOOK_MILLISECONDS = 10;

/** A named pipe, which may have no reader yet or a slow one. All of a run's writers share it, to keep their order. */
class PipeWriter implements Destination {
  readonly isWrittenThrough = false;
  users = 0;
  private descriptor: number | undefined;
  private readonly outflow = new Outflow((bytes, offset) => writeSync(this.open(), bytes, offset));
  private readonly pacing: Pacing;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly path: string,
    private readonly context: OperatorContext,
    private readonly onClosed: () => void,
  ) {
    this.pacing = { hold: () => context.trampoline.hold(), fail: (cause) => context.fail(writeFault(path, cause)) };
    this.write(new Uint8Array(0));
    if (this.descriptor === undefined) context.log(`Waiting for a program to read ${shownPath(path)}.`);
  }

  write(bytes: Uint8Array): void {
    this.outflow.write(Buffer.from(bytes), this.pacing);
  }

  close(): void {
    if (--this.users > 0 || this.closing !== undefined) return;
    if (this.outflow.isDrained) return this.finish();
    const closing = (this.closing = this.drain());
    const forget = this.context.onEnd(() => closing);
    closing.then(forget, (error: unknown) => (forget(), this.pacing.fail(error)));
  }

  private open(): number {
    return (this.descriptor ??= openSync(this.path, constants.O_WRONLY | constants.O_NONBLOCK));
  }

  private async drain(): Promise<void> {
    const { outflow, context } = this;
    const cancel = atExit(() => outflow.writeNow(new Uint8Array(0), PATIENCE_MILLISECONDS));
    while (!outflow.isDrained && !(context.isHurried && outflow.stalledFor > PATIENCE_MILLISECONDS)) {
      await new Promise((resolve) => setTimeout(resolve, LOOK_MILLISECONDS));
    }
    cancel();
    this.closing = undefined;
    if (this.users > 0) return;
    const unsent = outflow.discard();
    this.finish();
    if (unsent > 0)
      context.warn(`the last ${unsent} bytes for ${shownPath(this.path)} are lost, as nothing reads them`);
  }

  private finish(): void {
    this.onClosed();
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }
}

export function namedPipe(path: string, context: OperatorContext): Destination {
  const pipes = context.shared(PipeWriter, () => new Map<string, PipeWriter>());
  const pipe = pipes.get(path) ?? new PipeWriter(path, context, () => pipes.delete(path));
  pipes.set(path, pipe);
  pipe.users += 1;
  return pipe;
}
