import { MEGABYTE } from './text-file.js';

export const MAX_WORKFLOW_BYTES = 64 * MEGABYTE;
/** Counted after includes are expanded. */
export const MAX_NODES = 200_000;
/** Of groups, includes and nested workflows together. */
export const MAX_NESTING = 200;
