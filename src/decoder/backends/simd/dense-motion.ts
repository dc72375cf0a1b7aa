import type { Plan } from '../../plan.js';
import type { RowLikelihood } from './likelihood.js';
import type { Operation } from './maps.js';
import type { Planes, Workspace } from './planes.js';
import { predictionOf } from './prediction.js';
import type { Motion } from './recursion.js';

/** Any plan, at every point of every state. */
export class DenseMotion implements Motion {
  private readonly predict: Operation;
  private readonly state: number;
  private readonly weighed: number;
  private readonly added: number;

  constructor(
    private readonly plan: Plan,
    private readonly space: Workspace,
    state: Planes,
  ) {
    this.predict = predictionOf(plan, space);
    this.state = state.address;
    this.weighed = space.planes(plan.states).address;
    this.added = plan.floor.added ? space.store(plan.floor.added) : 0;
  }

  weigh({ first, second, boost }: RowLikelihood): number {
    const { plan, state, weighed } = this;
    const { kernels, stride, Values } = this.space;
    if (!plan.isBackward) this.predict(weighed, state);
    const source = plan.isBackward ? state : weighed;
    if (plan.likelihood !== 'shared') return kernels.weigh(weighed, source, first, second, plan.states * stride, boost);
    let total = 0;
    for (let plane = 0, at = 0; plane < plan.states; plane++, at += stride * Values.BYTES_PER_ELEMENT) {
      total += kernels.weigh(weighed + at, source + at, first, second, stride, boost);
    }
    return total;
  }

  settle(total: number): void {
    const { plan, state, weighed } = this;
    const { kernels, stride } = this.space;
    kernels.normalize(
      plan.isBackward ? weighed : state,
      weighed,
      this.added,
      plan.states * stride,
      total,
      plan.floor.least,
    );
    if (plan.isBackward) this.predict(state, weighed);
  }
}
