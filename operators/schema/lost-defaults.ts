import type { NodeBuild } from '../../src/compiler/index.js';

const MOST_NAMED = 4;

/** `members` are written as `Class.Member`. */
export function warnOfLostDefaults(node: Pick<NodeBuild<unknown>, 'warn'>, members: readonly string[]): void {
  if (members.length === 0) return;
  const more = members.length > MOST_NAMED ? ` and ${members.length - MOST_NAMED} more` : '';
  node.warn(
    `the schema's default is lost for ${members.slice(0, MOST_NAMED).join(', ')}${more}, as it is with Bonsai.Sgen`,
    'give the value in the document or by a mapping; "shohin schema operators" shows what a new object holds',
  );
}
