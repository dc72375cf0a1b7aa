import { type Plan, stateSize } from '../../plan.js';
import { PRECISIONS } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import { copyIn, type Planes, type Workspace } from './planes.js';

/** A state and a message may each be as small as the floor. Raised by this, their product is not subnormal. */
const MESSAGE_BOOST = 2 ** 60;

/** Turns the state into what users see: times a message from later rows, and as the plan's report has it. */
export class Posteriors {
  private smoothed?: Planes;
  private place?: Planes;

  constructor(
    private readonly plan: Plan,
    private readonly space: Workspace,
    private readonly state: Planes,
  ) {}

  /** They are valid until the next call. */
  of(row: number, messages?: FloatArray): Planes {
    const planes = messages ? this.timesMessage(row, messages) : this.state;
    return this.plan.report ? this.reported(planes, this.plan.report.power) : planes;
  }

  private timesMessage(row: number, messages: FloatArray): Planes {
    const { kernels, grid } = this.space;
    const smoothed = (this.smoothed ??= this.space.planes(this.plan.states));
    copyIn(smoothed, messages, row * stateSize(this.plan));
    for (const [plane, { address }] of smoothed.each.entries()) {
      kernels.scaleAndAdd(address, address, grid.size, MESSAGE_BOOST, 0);
      kernels.multiply(address, address, this.state.each[plane].address, grid.size);
    }
    return this.scaledToOne(smoothed);
  }

  private reported({ each }: Planes, power: number): Planes {
    const { kernels, grid, scalarType } = this.space;
    const place = (this.place ??= this.space.planes(1));
    const { address } = place;
    kernels.scaleAndAdd(address, each[0].address, grid.size, 1, 0);
    for (let plane = 1; plane < each.length; plane++)
      kernels.addScaled(address, address, each[plane].address, grid.size, 1);
    if (power !== 1) {
      const { leastSum } = PRECISIONS[scalarType];
      kernels.log(address, address, grid.size, leastSum);
      kernels.exp(address, address, grid.size, 0, power, Math.log2(leastSum));
    }
    return this.scaledToOne(place);
  }

  private scaledToOne(planes: Planes): Planes {
    const { kernels, grid } = this.space;
    let total = 0;
    for (const { address } of planes.each) total += kernels.sum(address, grid.size);
    for (const { address } of planes.each) kernels.scaleAndAdd(address, address, grid.size, 1 / total, 0);
    return planes;
  }
}
