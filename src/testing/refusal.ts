import { ShohinError, type ErrorCode } from '../support/errors.js';

/** Test runners show only an error's message, so the hint goes there too. */
export function refusal(code: ErrorCode, message: string, hint?: string): ShohinError {
  return new ShohinError(code, hint === undefined ? message : `${message}\n  hint: ${hint}`, { hint });
}

/** Runs `action`, putting the hint of what it throws into the message. */
export function withHint<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const lacksHint = error instanceof ShohinError && !error.message.includes('\n  hint: ');
    throw lacksHint && error.hint !== undefined ? refusal(error.code, error.message, error.hint) : error;
  }
}
