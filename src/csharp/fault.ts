/** Why a script cannot be used: it is wrong, or it needs something that is not here. */
export class ScriptFault extends Error {
  /** Set by whoever first knows which file was being read. */
  file: string | undefined;

  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

export function refuse(at: { readonly line: number }, message: string): never {
  throw new ScriptFault(message, at.line);
}

export function unsupported(at: { readonly line: number }, construct: string): never {
  return refuse(at, `${construct} is not supported`);
}

/** The result of `work`, or its fault. Anything else that it throws is ours, and goes on. */
export function orFault<Result>(work: () => Result, line = 1): Result | ScriptFault {
  try {
    return work();
  } catch (error) {
    if (error instanceof ScriptFault) return error;
    if (error instanceof RangeError && error.message.includes('call stack'))
      return new ScriptFault('the code is nested too deeply', line);
    throw error;
  }
}
