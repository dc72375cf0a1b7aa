import fc from 'fast-check';
import { loadWorkflow } from 'shohin';
import { describe, expect, it, vi } from 'vitest';
import { Agenda } from '../../src/runtime/agenda.js';
import { nested, node, op, output, play, range, workflow, writeLine } from '../support/workflows.js';

/** Plays a workflow, and counts how often the event loop turns meanwhile. */
async function playWatchingTheLoop(xml: string) {
  const run = (await loadWorkflow(xml)).createRun({ virtualTime: true });
  const values: unknown[] = [];
  let turns = 0;
  let ticker = setImmediate(function tick() {
    if (values.length > 0) turns += 1;
    ticker = setImmediate(tick);
  });
  run.output.subscribe((value) => {
    // Makes the run long on any machine.
    if (values.push(value) % 500 === 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3);
  });
  await run.start().done;
  clearImmediate(ticker);
  return { values, turns };
}

const COUNT = 20_000;
const counting = Array.from({ length: COUNT }, (_, at) => at);

describe('a long synchronous source', () => {
  it('lets the event loop turn, and keeps two merged ranges alternating', async () => {
    const merged = workflow(
      [range(0, COUNT), range(COUNT, COUNT), op('rx:Merge'), output],
      [
        [0, 2],
        [1, 2, 2],
        [2, 3],
      ],
    );
    const { values, turns } = await playWatchingTheLoop(merged);
    expect(turns).toBeGreaterThan(1);
    expect(values).toEqual(counting.flatMap((value) => [value, value + COUNT]));
  });

  it('started by a timer, still finishes before the next listener to that timer hears', async () => {
    const long = nested('rx:SelectMany', [range(0, COUNT), output]);
    const nodes = [op('rx:Timer', { DueTime: 'PT1S' }), long, op('IntProperty', { Value: -1 }), op('rx:Merge'), output];
    const { values, turns } = await playWatchingTheLoop(
      workflow(nodes, [
        [0, 1],
        [0, 2],
        [1, 3],
        [2, 3, 2],
        [3, 4],
      ]),
    );
    expect(turns).toBeGreaterThan(1);
    expect(values).toEqual([...counting, -1]);
  });

  it('inside one element, yields and keeps its order', async () => {
    const { values, turns } = await playWatchingTheLoop(workflow([range(0, 2), range(0, COUNT), output]));
    expect(turns).toBeGreaterThan(1);
    expect(values).toEqual([...counting, ...counting]);
  });

  it('is cut off by a real timer', async () => {
    const nodes = [range(0, 1), op('rx:Repeat'), op('rx:Timer', { DueTime: 'PT0.02S' }), op('rx:TakeUntil')];
    const { outcome } = await play(
      workflow(nodes, [
        [0, 1],
        [1, 3],
        [2, 3, 2],
      ]),
      {},
      { virtualTime: false },
    );
    expect(outcome).toBe('completed');
  });
});

describe('the clock', () => {
  const ticking = workflow([op('rx:Timer', { DueTime: 'PT1S', Period: 'PT1S' }), writeLine]);

  it('stops a virtual run after its duration, with what is due at that moment', async () => {
    expect(await play(ticking, {}, { duration: '3s' })).toMatchObject({ outcome: 'stopped', lines: ['0', '1', '2'] });
  });

  it('lets a run go idle before its duration is over', async () => {
    const { outcome } = await play(workflow([op('IntProperty')]), {}, { virtualTime: false, duration: '1h' });
    expect(outcome).toBe('idle');
  });

  it('gives every tick of a real periodic timer that was due, however late', async () => {
    const fast = workflow([op('rx:Timer', { Period: 'PT0.001S' }), node('Unit'), writeLine]);
    const { lines } = await play(fast, {}, { virtualTime: false, duration: '100ms' });
    expect(lines.length).toBeLessThanOrEqual(101);
    expect(lines.length).toBeGreaterThan(0);
  });

  it('takes timers in order of time and then of setting, whichever are cancelled', () => {
    const timers = fc.array(fc.record({ due: fc.nat(20), cancelled: fc.boolean() }), { maxLength: 60 });
    const inOrder = fc.property(timers, (wanted) => {
      const agenda = new Agenda();
      const fired: number[] = [];
      const set = wanted.map(({ due }, at) => agenda.add(due, () => fired.push(at)));
      set.forEach((appointment, at) => wanted[at].cancelled && agenda.remove(appointment));
      for (let next; (next = agenda.first); agenda.remove(next)) next.action();
      const kept = [...wanted.keys()].filter((at) => !wanted[at].cancelled);
      expect(fired).toEqual(kept.sort((a, b) => wanted[a].due - wanted[b].due));
    });
    fc.assert(inOrder, { seed: 1 });
  });
});

it('fires precise timers no earlier than they are due, and lets the event loop turn meanwhile', async () => {
  const ticks = workflow([
    op('rx:Timer', { DueTime: 'PT0.002S', Period: 'PT0.002S' }),
    op('rx:Take', { Count: 50 }),
    output,
  ]);
  const run = (await loadWorkflow(ticks)).createRun({ preciseTimers: true });
  const timeouts = vi.spyOn(globalThis, 'setTimeout');
  const lateness: number[] = [];
  const start = performance.now();
  run.output.subscribe((tick) => lateness.push(performance.now() - start - 2 * ((tick as number) + 1)));
  run.start();
  const hasSlept = timeouts.mock.calls.length > 0;
  timeouts.mockRestore();
  await new Promise(setImmediate);
  expect([hasSlept, run.outcome]).toEqual([false, undefined]);
  await run.done;
  expect([lateness.length, Math.min(...lateness) > -0.001]).toEqual([50, true]);
});
