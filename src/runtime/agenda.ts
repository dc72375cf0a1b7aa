import type { Action } from './trampoline.js';

export interface Appointment {
  /** Ticks since the run started. */
  readonly due: number;
  readonly order: number;
  readonly action: Action;
  /** Its place in the heap, or -1 once it has left. */
  index: number;
}

const precedes = (a: Appointment, b: Appointment): boolean => a.due < b.due || (a.due === b.due && a.order < b.order);

/** Timers, earliest first and then in the order that they were set. A heap, from which any can be taken out. */
export class Agenda {
  private readonly heap: Appointment[] = [];
  private added = 0;

  get first(): Appointment | undefined {
    return this.heap.length > 0 ? this.heap[0] : undefined;
  }

  add(due: number, action: Action): Appointment {
    const appointment = { due, order: this.added++, action, index: this.heap.length };
    this.settle(appointment, this.heap.push(appointment) - 1);
    return appointment;
  }

  remove(appointment: Appointment): void {
    const { index } = appointment;
    if (index < 0) return;
    appointment.index = -1;
    const last = this.heap.pop()!;
    if (last !== appointment) this.settle(last, index);
  }

  clear(): void {
    for (const appointment of this.heap.splice(0)) appointment.index = -1;
  }

  private settle(appointment: Appointment, start: number): void {
    const { heap } = this;
    let index = start;
    const moveTo = (other: number): void => {
      (heap[index] = heap[other]).index = index;
      index = other;
    };
    while (index > 0 && precedes(appointment, heap[(index - 1) >> 1])) moveTo((index - 1) >> 1);
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child += 1;
      if (!precedes(heap[child], appointment)) break;
      moveTo(child);
    }
    (heap[index] = appointment).index = index;
  }
}
