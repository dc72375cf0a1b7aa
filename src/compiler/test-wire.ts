import type { Observer } from 'rxjs';
import type { OperatorContext } from '../runtime/context.js';
import { Subject } from '../runtime/subjects.js';

/** Joins a stand-in to the test that drives it. In a dry run nothing is at the other end. */
export class TestWire {
  /** What the test pushes by the node's key. */
  readonly pushed = new Subject();
  /** Takes what the test reads by that key. */
  recorder: Observer<unknown> | undefined;

  static of(node: OperatorContext): TestWire {
    const wires = node.shared(TestWire, () => new Map<OperatorContext, TestWire>());
    if (!wires.has(node)) wires.set(node, new TestWire());
    return wires.get(node)!;
  }
}
