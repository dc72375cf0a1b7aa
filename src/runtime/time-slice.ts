const SLICE_MILLISECONDS = 8;
const LONGEST_STRIDE = 1024;

/** Says when a loop has kept the event loop waiting long enough, reading the time only every so many steps. */
export class TimeSlice {
  private countdown = 1;
  private stride = 1;
  private lastLook = 0;
  private end: number | undefined;

  restart(): void {
    this.end = undefined;
  }

  expire(): void {
    this.end = -Infinity;
    this.countdown = 1;
  }

  isOver(): boolean {
    return --this.countdown <= 0 && this.look();
  }

  private look(): boolean {
    const now = performance.now();
    this.stride = now - this.lastLook < 0.5 ? Math.min(this.stride * 2, LONGEST_STRIDE) : Math.ceil(this.stride / 4);
    this.countdown = this.stride;
    this.lastLook = now;
    this.end ??= now + SLICE_MILLISECONDS;
    return now > this.end;
  }
}
