import type { DiagramNode } from '../drawing/diagram.js';
import { html } from './dom.js';

export const groupAddress = (id: string): string => `#/${id}`;
export const nodeInAddress = (hash: string): string | undefined => /^#@(.+)/.exec(hash)?.[1];

/** It goes to the group that holds the node, and selects it. */
export function linkTo(id: string, ...content: (Node | string | false | undefined)[]): HTMLAnchorElement {
  return html('a', { href: `#@${id}` }, ...content);
}

/** Where a node is, given the groups around it. */
export const wayTo = (around: readonly DiagramNode[]): string =>
  around.map(({ label }) => label).join(' › ') || 'top level';
