import { expect, it } from 'vitest';
import { Gauge } from '../../src/runtime/gauge.js';
import { Route } from '../../src/runtime/route.js';

class EveryThird extends Gauge {
  readonly seen: unknown[] = [];

  protected due() {
    this.countdown = 3;
    this.seen.push(this.last);
  }
}

it("has a gauge's generated code do just what its method does", () => {
  const [called, written] = [new EveryThird(), new EveryThird()];
  const routed = Route.compile((route, value) => written.writeNext(route, value))!;
  for (const value of [1.5, 'a', null, [2], NaN, 3, 4]) {
    called.next(value);
    routed(value);
    expect(written).toEqual(called);
  }
  expect(written.seen).toEqual([1.5, [2], 4]);
});
