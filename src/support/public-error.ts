import { ShohinError as ListedError, type ErrorDetails } from './errors.js';

/** A fault in what the user gave us. Its `code` is stable, for programs to match on. */
export type ShohinError = Omit<ListedError, 'code'> & { readonly code: string };

// Our own code is held to the list of codes. A user's operator may throw any.
export const ShohinError = ListedError as new (code: string, message: string, details?: ErrorDetails) => ShohinError;
