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

/** Does `work`, whose faults lie in `file` unless they are known to lie elsewhere. */
export function inFile<Result>(file: string, line: number, work: () => Result): Result {
  const result = orFault(work, line);
  if (!(result instanceof ScriptFault)) return result;
  result.file ??= file;
  throw result;
}

/** Works a part of a script out once, when it is first needed. Its fault is kept too, and thrown again. */
export function whenNeeded<Result>(file: string, line: number, work: () => Result): () => Result {
  let outcome: [Result | ScriptFault] | 'under way' | undefined;
  return () => {
    if (outcome === 'under way') return inFile(file, line, () => refuse({ line }, 'the declaration depends on itself'));
    if (outcome === undefined) {
      outcome = 'under way';
      outcome = [orFault(() => inFile(file, line, work))];
    }
    if (outcome[0] instanceof ScriptFault) throw outcome[0];
    return outcome[0];
  };
}

export function faultOf(work: () => unknown): ScriptFault | undefined {
  const result = orFault(work);
  return result instanceof ScriptFault ? result : undefined;
}
