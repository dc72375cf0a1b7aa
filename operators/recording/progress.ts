import type { OperatorContext } from '../../src/runtime/index.js';

/** Shows how much of a task is done, each time that the percentage moves, and clears the line at the end. */
export function progressOf(task: string, total: number, context: OperatorContext): (done: number) => void {
  let shown: number | undefined;
  return (done) => {
    const percent = Math.floor((100 * done) / total);
    if (percent !== shown) context.progress(done < total ? `${task} ${percent}%` : '');
    shown = percent;
  };
}
