import { ShohinError } from '../../support/errors.js';
import { isAssignable, Types, type Type } from '../index.js';
import type { Place } from './callable.js';
import { declareClass, typed, type FrameworkClass, type Members } from './declare.js';

/** Each with its base, and the message that it has if it is given none. */
const FAMILY = {
  SystemException: ['Exception', 'System error.'],
  ApplicationException: ['Exception', 'Error in the application.'],
  ArgumentException: ['SystemException', 'Value does not fall within the expected range.'],
  ArgumentNullException: ['ArgumentException', 'Value cannot be null.'],
  ArgumentOutOfRangeException: ['ArgumentException', 'Specified argument was out of the range of valid values.'],
  ArithmeticException: ['SystemException', 'Overflow or underflow in the arithmetic operation.'],
  DivideByZeroException: ['ArithmeticException', 'Attempted to divide by zero.'],
  OverflowException: ['ArithmeticException', 'Arithmetic operation resulted in an overflow.'],
  FormatException: ['SystemException', 'One of the identified items was in an invalid format.'],
  IndexOutOfRangeException: ['SystemException', 'Index was outside the bounds of the array.'],
  InvalidCastException: ['SystemException', 'Specified cast is not valid.'],
  InvalidOperationException: ['SystemException', 'Operation is not valid due to the current state of the object.'],
  ObjectDisposedException: ['InvalidOperationException', 'Cannot access a disposed object.'],
  NotImplementedException: ['SystemException', 'The method or operation is not implemented.'],
  NotSupportedException: ['SystemException', 'Specified method is not supported.'],
  NullReferenceException: ['SystemException', 'Object reference not set to an instance of an object.'],
  OperationCanceledException: ['SystemException', 'The operation was canceled.'],
  TimeoutException: ['SystemException', 'The operation has timed out.'],
  UnauthorizedAccessException: ['SystemException', 'Attempted to perform an unauthorized operation.'],
  'Collections.Generic.KeyNotFoundException': ['SystemException', 'The given key was not present in the dictionary.'],
  'IO.IOException': ['SystemException', 'I/O error occurred.'],
  'IO.FileNotFoundException': ['IO.IOException', 'Unable to find the specified file.'],
  'IO.DirectoryNotFoundException': ['IO.IOException', 'Attempted to access a path that is not on the disk.'],
  'IO.InvalidDataException': ['SystemException', 'Found invalid data while decoding.'],
} as const;

export type ExceptionName = keyof typeof FAMILY | 'Exception';

/** What .NET throws where the engine has these codes. */
const BY_CODE: Readonly<Partial<Record<string, ExceptionName>>> = {
  overflow: 'OverflowException',
  'divide-by-zero': 'DivideByZeroException',
  'out-of-range': 'ArgumentOutOfRangeException',
  'bad-value': 'FormatException',
  'bad-format': 'FormatException',
  'null-value': 'ArgumentNullException',
  'invalid-cast': 'InvalidCastException',
  'key-not-found': 'Collections.Generic.KeyNotFoundException',
  'no-elements': 'InvalidOperationException',
  'not-comparable': 'InvalidOperationException',
  'bad-harp-message': 'InvalidOperationException',
  'disposed-subject': 'ObjectDisposedException',
  'duplicate-key': 'ArgumentException',
  timeout: 'TimeoutException',
  'unreadable-file': 'IO.IOException',
  'unwritable-file': 'IO.IOException',
  'file-in-use': 'IO.IOException',
};

/** An exception that a script or the framework has made. */
export class ScriptException extends ShohinError {
  readonly #type: Type;
  readonly #parameter: string | null;

  constructor(type: Type, message: string, cause?: Error | null, parameter: string | null = null) {
    const code = /^System\.IO\.\w+NotFound/.test(type.definition) ? 'script-file-missing' : 'script-exception';
    super(code, message, { cause: cause ?? undefined, hint: `the exception is of type ${type.name}` });
    [this.#type, this.#parameter] = [type, parameter];
  }

  static typeOf(error: Error): Type {
    return #type in error ? error.#type : exceptionType(BY_CODE[(error as ShohinError).code] ?? 'Exception');
  }

  static parameterOf(error: Error): string | null {
    return #parameter in error ? error.#parameter : null;
  }
}

export const exceptionTypeOf = (error: Error): Type => ScriptException.typeOf(error);

const usualMessage = (name: ExceptionName): string =>
  name === 'Exception' ? "Exception of type 'System.Exception' was thrown." : FAMILY[name][1];

function create(name: ExceptionName, message?: string | null, cause?: Error | null, parameter?: string | null): Error {
  const text = (message ?? usualMessage(name)) + (parameter ? ` (Parameter '${parameter}')` : '');
  return new ScriptException(exceptionType(name), text, cause, parameter);
}

export function raise(name: ExceptionName, message?: string, parameter?: string): never {
  throw create(name, message, null, parameter);
}

export const present = <Value>(value: Value | null, parameter: string): Value =>
  value ?? raise('ArgumentNullException', undefined, parameter);

/** The framework leaves most tests for null to JavaScript. Its other faults are a stack or a string that is too large. */
function fromJavaScriptFault({ message }: Error): Error {
  // First, since a stack that is still nearly full has no room to compile a pattern.
  if (message.includes('call stack')) return new ShohinError('limit', 'the calls are nested too deeply');
  if (/\bnull\b|is not a function/.test(message)) return create('NullReferenceException');
  return new ShohinError('limit', message);
}

/** Marks an error with the place where a script first met it. */
export function located(error: unknown, { file, line }: Place): unknown {
  const met = error instanceof TypeError || error instanceof RangeError ? fromJavaScriptFault(error) : error;
  return met instanceof ShohinError && met.file === undefined ? Object.assign(met, { file, line }) : met;
}

/** Whether a script may catch it. A limit of ours, or a stack that is full, must end the run. */
export function isCatchable(error: unknown): error is Error {
  if (!(error instanceof ShohinError)) return error instanceof Error && error.constructor === Error;
  return error.code !== 'limit' && error.code !== 'script-unsupported' && error.code !== 'windows-path';
}

/** For what turns out only while running to be beyond us. */
export function cannotRun(what: string): never {
  throw new ShohinError('script-unsupported', `${what} is not supported`);
}

/** The engine words these for a workflow's user. A script gets .NET's words. */
const messageOf = (error: Error): string =>
  (error as ShohinError).code === 'divide-by-zero' || (error as ShohinError).code === 'overflow'
    ? usualMessage(BY_CODE[(error as ShohinError).code]!)
    : error.message;

const describe = (error: unknown): string =>
  `${exceptionTypeOf(error as Error).fullName}: ${messageOf(error as Error)}`;

function membersOf(name: ExceptionName): Members {
  const namesParameterFirst = name === 'ArgumentNullException' || name === 'ArgumentOutOfRangeException';
  return {
    'new(string message, Exception innerException)': (message, cause) => create(name, message, cause),
    ...(namesParameterFirst
      ? { 'new(string paramName?, string message?)': (parameter, message) => create(name, message, null, parameter) }
      : { 'new(string message?)': (message) => create(name, message) }),
    ...(name === 'ArgumentException' && {
      'new(string message, string paramName)': (message, parameter) => create(name, message, null, parameter),
      'string ParamName': ScriptException.parameterOf,
    }),
    ...(name === 'IO.FileNotFoundException' && {
      'new(string message, string fileName)': (message) => create(name, message),
    }),
    ...(name === 'Exception' && { 'string Message': messageOf, 'string ToString()': typed(() => describe) }),
  };
}

function declareException(name: ExceptionName): FrameworkClass {
  return declareClass(`System.${name}`, {
    existing: name === 'Exception' ? () => Types.Exception : undefined,
    isOpenToScripts: name !== 'ObjectDisposedException',
    parts: () => ({
      base: exceptionType(FAMILY[name as keyof typeof FAMILY][0]),
      is: (value) => value instanceof Error && isAssignable(exceptionTypeOf(value), exceptionType(name)),
      toText: describe,
    }),
    members: () => (name === 'ObjectDisposedException' ? {} : membersOf(name)),
  });
}

const CLASSES = new Map(
  (['Exception', ...Object.keys(FAMILY)] as ExceptionName[]).map((name) => [name, declareException(name)]),
);

function exceptionType(name: ExceptionName): Type {
  return CLASSES.get(name)!.of();
}

export const exceptionClasses: readonly FrameworkClass[] = [...CLASSES.values()];
