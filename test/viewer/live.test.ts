import { request } from 'node:http';
import { arrayOf, defineClass, loadWorkflow, TimeSpan, tupleOf, Types, viewRun, type Type } from 'shohin';
import { describe, expect, it } from 'vitest';
import { Tensor } from '../../operators/kit/arrays/tensor.js';
import type { SeriesData } from '../../src/viewer/protocol.js';
import { externalize, input, nested, node, op, output, range, withOperand, workflow } from '../support/workflows.js';
import { given, viewed } from './support.js';

describe("the view's server", () => {
  async function guarded() {
    const { url, run } = await viewed(workflow([op('rx:Timer', { Period: 'PT1S' })]));
    run.start();
    const status = (method: string, path: string, headers = {}, body = '') =>
      new Promise((resolve, reject) => {
        const sent = request(url.origin + path, { method, headers }, (answer) => resolve(answer.resume().statusCode));
        sent.on('error', reject).end(body);
      });
    return { url, run, status };
  }

  it('answers only on loopback, with the token, to its own name and its own page', async () => {
    const { url, run, status } = await guarded();
    expect(url.hostname).toBe('127.0.0.1');
    expect(await status('GET', `/${url.search}`)).toBe(200);
    expect(await status('GET', `/${url.search}`, { host: `localhost:${url.port}` })).toBe(200);
    expect(await status('GET', `/${url.search}`, { host: `localhost.example.test:${url.port}` })).toBe(403);
    for (const [method, path] of [
      ['GET', '/'],
      ['POST', '/stop'],
    ]) {
      expect(await status(method, path)).toBe(403);
      expect(await status(method, `${path}?token=${'x'.repeat(32)}`)).toBe(403);
      expect(await status(method, path + url.search, { host: `example.test:${url.port}` })).toBe(403);
      expect(await status(method, path + url.search, { origin: 'http://example.test' })).toBe(403);
      expect(await status(method, path + url.search, { origin: 'null' })).toBe(403);
    }
    expect(await status('GET', `/stop${url.search}`)).toBe(404);
    expect(run.execution.outcome).toBeUndefined();
  });

  it('refuses a request that is malformed or too large, and the run goes on', async () => {
    const { url, run, status } = await guarded();
    for (const body of ['{', 'null', '{"group":"","plots":{"0":"x"}}']) {
      expect(await status('POST', `/frame${url.search}`, {}, body)).toBe(400);
    }
    expect(await status('POST', `/frame${url.search}`, {}, ' '.repeat(2 ** 20 + 1))).toBe(413);
    expect(await status('POST', `/constructor${url.search}`)).toBe(404);
    expect(run.execution.outcome).toBeUndefined();
  });

  it('refuses a run that has started, and a port that is taken', async () => {
    const { url, run } = await guarded();
    await expect(viewRun(run)).rejects.toMatchObject({ code: 'cannot-view' });
    const other = (await loadWorkflow(workflow([range(0, 1)]))).createRun();
    await expect(viewRun(other, { port: Number(url.port) })).rejects.toThrow(/the port is in use/);
  });
});

describe('a viewed run', () => {
  it('counts every element and loses none, but keeps only a few for plots', async () => {
    const { run, frame } = await viewed(
      workflow([range(1, 1e6), withOperand('Multiply', 'DoubleProperty', 2), op('rx:Sum'), output]),
    );
    const sums: unknown[] = [];
    run.output.subscribe((sum) => sums.push(sum));
    expect((await frame()).status).toBe('waiting');
    await run.start().done;
    const { status, nodes, plots } = await frame({ 1: 0 });
    expect([status, sums]).toEqual(['completed', [1e6 * (1e6 + 1)]]);
    expect(nodes[1]).toEqual({ state: 'completed', count: 1e6, rate: 0, last: '2000000' });
    const { samples, cursor } = plots[1] as SeriesData & { cursor: number };
    expect(samples.length).toBeLessThanOrEqual(512);
    expect(samples.every(([, count, [value]]) => value === 2 * count)).toBe(true);
    expect(samples.at(-1)![1]).toBe(1e6);
    expect((await frame({ 1: cursor })).plots).toEqual({});
  });

  it('marks the node that failed and the groups around it', async () => {
    const trial = nested('GroupWorkflow', [input, withOperand('Divide', 'IntProperty', 0), output], undefined, {
      Name: 'Trial',
    });
    const { run, frame } = await viewed(workflow([range(1, 3), trial, output]));
    await expect(run.start().done).rejects.toThrow();
    const { failure, nodes } = await frame();
    expect(failure).toEqual({ node: '1/1', text: expect.stringMatching(/Trial > Divide: .*zero/) });
    expect(Object.values(nodes).map(({ state }) => state === 'failed')).toEqual([false, true, false]);
    expect((await frame({}, '1')).nodes['1/1'].state).toBe('failed');
  });

  it("changes a group's property, and refuses one that decided the build", async () => {
    const inner = nested('GroupWorkflow', [externalize('Value', 'Gain'), op('IntProperty', { Value: 1 })], undefined, {
      Name: 'Trial',
    });
    const { run, frame, post } = await viewed(
      workflow([externalize('Name'), node('rx:PublishSubject<sys:Int32>', { Name: 'Lick' }), inner], [[0, 1]]),
    );
    run.start();
    expect((await post('property', { name: 'Trial.Gain', value: '5' })).status).toBe(200);
    expect(await (await post('property', { name: 'Name', value: 'x' })).text()).toMatch(
      /decides how the workflow is built/,
    );
    expect((await frame({}, '2')).properties).toMatchObject([
      { name: 'Name', value: 'Lick', isFixed: true },
      { name: 'Trial.Gain', value: '5', isFixed: false },
    ]);
  });

  const Point = defineClass({ name: 'Point', namespace: 'Lab', members: { X: Types.Double, Y: Types.Double } });
  const faulty = {
    get X(): number {
      throw new Error('unreadable');
    },
    Y: 1,
  };
  const sample = (value: unknown) => ({ samples: [[expect.any(Number), 1, value]] });

  it.each<[string, Type, unknown, object]>([
    ['text', Types.String, 'go', { kind: 'text', ...sample('go') }],
    ['a Boolean', Types.Boolean, true, { kind: 'series', ...sample([1]) }],
    ['a TimeSpan', Types.TimeSpan, TimeSpan.fromTicks(15e6), { kind: 'series', ...sample([1.5]) }],
    ['NaN', Types.Double, NaN, { kind: 'series', ...sample([null]) }],
    [
      'a tuple',
      tupleOf([Types.Int32, Types.String, Types.Double]),
      [1, 'a', 2.5],
      { names: ['Item1', 'Item3'], ...sample([1, 2.5]) },
    ],
    ['a point', Point, { X: 3, Y: 4 }, { kind: 'trace', ...sample([3, 4]) }],
    ['a Dynamic point', Types.Dynamic, { X: 3, Y: 4 }, { kind: 'trace', ...sample([3, 4]) }],
    ['a member that throws', Point, faulty, { kind: 'text', ...sample('Point') }],
    [
      'an array',
      arrayOf(Types.Double),
      [1, 2, 3],
      { kind: 'heat', raster: { rows: 1, columns: 3, least: 1, most: 3 } },
    ],
    [
      'a tensor',
      Tensor,
      { shape: [2, 2], data: Float32Array.of(0, 1, NaN, 2) },
      { raster: { rows: 2, levels: btoa('\x01\x80\x00\xff') } },
    ],
    ['an empty tensor', Tensor, { shape: [0, 3], data: new Float32Array() }, { kind: 'heat', shape: [0, 3] }],
    [
      'a large tensor',
      Tensor,
      { shape: [2000, 2000], data: new Uint8Array(4e6) },
      { raster: { rows: 256, columns: 256 } },
    ],
  ])('chooses the plot for %s', async (_, type, value, expected) => {
    const { run, frame } = await viewed(workflow([op('lab:Given')]), { operators: [given(type, [value])] });
    await run.start().done;
    expect((await frame({ 0: 0 })).plots[0]).toMatchObject(expected);
  });
});
