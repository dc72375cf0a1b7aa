import { compileMapping } from '../expression/index.js';
import { Chain } from '../runtime/chain.js';
import type { NodeRun } from '../runtime/node-run.js';
import type { Step } from '../runtime/plan.js';
import { ShohinError } from '../support/errors.js';
import { targetsOf } from './externalized.js';
import type { Node } from './node.js';
import type { Attachment } from './roles.js';

/** `input`, setting the mapped properties of `target` from each element, and then as `target` gets it. */
export function attachTo(target: Node, node: Node, role: Attachment, input: Step): Step {
  let step = input;
  for (const { name, selector } of role.maps?.(node.source.element) ?? []) {
    const targets = targetsOf(target, name);
    for (const { node: owner, name: ownName, property } of targets) {
      const convert = explained(name, () => compileMapping(selector, input.type, property.type));
      const apply = (value: unknown, _: unknown, run: NodeRun): unknown => {
        const [ownerRun, converted] = [run.execution.nodeRun(owner), convert(value)];
        ownerRun.set(ownName, converted);
        if (property.implies)
          for (const implied of Object.entries(property.implies(converted))) ownerRun.set(...implied);
        return value;
      };
      step = new Chain(step, { node, apply });
    }
  }
  const passed = role.passes?.(input.type, node.xml);
  return passed === undefined ? step : new Chain(step, { node, apply: passed.select }, passed.type);
}

function explained<Result>(property: string, compile: () => Result): Result {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof ShohinError) || error.code === 'missing-member') throw error;
    throw new ShohinError(error.code, `cannot set ${property}: ${error.message}`, { hint: error.hint });
  }
}
