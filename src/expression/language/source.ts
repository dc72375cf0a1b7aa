import { ShohinError } from '../../support/errors.js';

const CONTEXT = 30;

/** The part of an expression from `position` on, to show where in it something is wrong. */
function placeIn(text: string, position: number): string {
  const rest = text.slice(position).split(/\r?\n/, 1)[0];
  if (rest === '') return 'at the end of the expression';
  const line = text.includes('\n') ? ` on line ${text.slice(0, position).split('\n').length} of the expression` : '';
  return `at \`${rest.length > CONTEXT ? `${rest.slice(0, CONTEXT)}…` : rest}\`${line}`;
}

/** A fault that already says where in the expression it is. */
export class ExpressionError extends ShohinError {
  constructor(text: string, position: number, { code, message, hint }: Pick<ShohinError, 'code' | 'message' | 'hint'>) {
    super(code, `${message}, ${placeIn(text, position)}`, { hint });
  }
}
