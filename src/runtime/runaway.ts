import { ShohinError } from '../support/errors.js';

/** A loop that would never let time pass. No Catch or Retry gets it, since they may be part of the loop. */
export class EndlessLoop extends ShohinError {
  constructor(message: string) {
    super('limit', message, {
      hint: 'a Repeat, or a way back through a subject, needs something to end it or a DueTime above zero',
    });
  }
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message === 'Maximum call stack size exceeded';
}

/** Whether the error goes straight up to the trampoline, past every handler. */
export function isRunaway(error: unknown): boolean {
  return error instanceof EndlessLoop || isStackOverflow(error);
}

export function tooDeep(): ShohinError {
  return new ShohinError(
    'stack-overflow',
    'elements go round a loop of subjects or mappings without end, or down a chain of them too deep for the stack',
    {
      hint: 'put a Condition that ends the loop, or a Delay, on the way; a chain may be some hundreds of subjects long',
    },
  );
}
