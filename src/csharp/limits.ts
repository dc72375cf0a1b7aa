export const MAX_SCRIPT_BYTES = 1024 * 1024;
export const MAX_SCRIPTS = 2000;
/** Of brackets, statements, types and declarations together. */
export const MAX_SCRIPT_NESTING = 200;
/** Operands or calls in a row, as in `a + b + c` or `a.B().C()`. */
export const MAX_CHAIN = 500;
/** How often one method's lambdas may be typed. Overloads inside overloads multiply it. */
export const MAX_LAMBDA_TYPINGS = 20_000;
/** Type arguments inside type arguments. */
export const MAX_TYPE_DEPTH = 40;
/** Of a type's name when it is written out. A tuple of tuples doubles it with each level. */
export const MAX_TYPE_NAME = 20_000;
/** Of the processor's time, in one run of a loop. */
export const MAX_LOOP_SECONDS = 15;
