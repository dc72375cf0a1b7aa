/** A reason to doubt the result, and what would mend it. */
export interface Finding {
  readonly message: string;
  readonly hint?: string;
}
