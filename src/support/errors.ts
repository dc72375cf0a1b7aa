import type { ErrorCode } from './codes/index.js';

export type { ErrorCode };

export interface ErrorDetails {
  /** What the user might do about it. */
  readonly hint?: string;
  /** Where the fault is, when that is in a file other than the workflow: a recording, a schema, a saved model. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly cause?: unknown;
}

/** A fault in what the user gave us. It is shown as a message, never as a stack trace. */
export class ShohinError extends Error {
  override name = 'ShohinError';
  /** Stable and in kebab case, for programs to match on. */
  readonly code: ErrorCode;
  readonly hint?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.hint = details.hint;
    this.file = details.file;
    this.line = details.line;
    this.column = details.column;
  }
}

/** `file:line:column: `, with the parts that are known. */
export function placePrefix({ file, line, column }: Pick<ErrorDetails, 'file' | 'line' | 'column'>): string {
  if (file === undefined) return '';
  return `${[file, line, line === undefined ? undefined : column].filter((part) => part !== undefined).join(':')}: `;
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EEXIST: 'it already exists',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for the disk or its limits',
  EPIPE: 'the pipe was closed',
  EMFILE: 'too many files are open',
  ENAMETOOLONG: 'the name is too long',
  EADDRINUSE: 'the port is in use',
};

/** The cause of anything thrown, in plain words. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return SYSTEM_CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? error.message;
}
