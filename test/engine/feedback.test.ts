import { testWorkflow } from 'shohin/testing';
import { describe, expect, it } from 'vitest';
import { input, nested, node, op, output, play, range, workflow, writeLine, type Edge } from '../support/workflows.js';
import { delay, expression, from, rig, subject, timer, to, typedSubject } from '../testing/rig.js';

const PERIOD = 'PT0.7S';

/** 100, 200 and 300 go into the operator a second apart. What it gives is printed, and goes straight back in plus 1. */
function echoThrough(name: string, properties: Record<string, string | number>) {
  const sum = nested('rx:SelectMany', [
    input,
    ...(name.startsWith('Buffer') ? [op('rx:Merge')] : []),
    op('rx:Sum'),
    output,
  ]);
  const again = node('scr:ExpressionCondition', { Expression: 'it > 0 && it % 100 < 2' });
  const chains = [
    [typedSubject('In', 'Int64')],
    [timer('PT0.5S', 'PT1S'), op('rx:Take', { Count: 3 }), expression('(it + 1) * 100'), to('In')],
    [from('In'), op(`rx:${name}`, properties), /^(Buffer|Window)/.test(name) ? sum : expression('it')],
    [timer('PT3.3S'), output],
    [timer(PERIOD, PERIOD)],
  ];
  chains[2].push(writeLine, again, expression('it + 1'), to('In'));
  const nodes = chains.flat();
  const ends = chains.map((_, count) => chains.slice(0, count + 1).flat().length - 1);
  const edges = nodes.flatMap((_, at): Edge[] => (ends.includes(at) ? [] : [[at, at + 1]]));
  if (/^(Sample|Gate|.*Trigger)$/.test(name)) edges.push([nodes.length - 1, 6, 2]);
  return play(workflow(nodes, edges));
}

describe('an element that is fed straight back in', () => {
  // As Bonsai 2.9 prints them on Rx.NET 6.
  it.each([
    ['Throttle', { DueTime: 'PT0.2S' }, '100 200 300'],
    ['Delay', { DueTime: 'PT0.3S' }, '100 101 102 200 201 202 300'],
    ['Timeout', { DueTime: 'PT9S' }, '100 101 102 200 201 202 300 301 302'],
    ['SampleInterval', { Interval: PERIOD }, '100 101 200 300'],
    ['GateInterval', { Interval: PERIOD }, '100 200 300'],
    ['Sample', {}, '100 101 200 300'],
    ['Gate', {}, '100 200 300'],
    ['BufferTime', { TimeSpan: PERIOD }, '100 0 200 300'],
    ['BufferTime', { TimeSpan: 'PT1.4S', TimeShift: PERIOD }, '100 301 802 300'],
    ['WindowTime', { TimeSpan: PERIOD }, '100 0 200 300'],
    ['WindowTime', { TimeSpan: PERIOD, TimeShift: PERIOD }, '100 0 200 300'],
    ['BufferTrigger', {}, '100 101 302 300'],
    ['WindowTrigger', {}, '100 0 200 300'],
    ['BufferTrigger', { Count: 1 }, '200 401 300 0'],
    ['BufferTrigger', { TimeSpan: 'PT0.55S' }, '0 200 300'],
    ['BufferCount', { Count: 2 }, '300 601 602'],
    ['BufferCount', { Count: 1, Skip: 2 }, '100 101 102 300 301 302'],
  ])('goes through %s %j as in Bonsai', async (name, properties, printed) => {
    expect((await echoThrough(name, properties)).lines.join(' ')).toBe(printed);
  });

  it.each([
    ['WindowCount', { Count: 2 }],
    ['BufferCount', { Count: 2, Skip: 1 }],
  ])('fails %s %j, as in Bonsai', async (name, properties) => {
    await expect(echoThrough(name, properties)).rejects.toMatchObject({ code: 'bad-input', path: [name] });
  });
});

describe('a loop that takes no time', () => {
  const untilReady = workflow(
    [
      op('IntProperty'),
      subject('Ready', 'Behavior'),
      timer('PT1S'),
      from('Ready'),
      op('rx:TakeUntil'),
      op('rx:Repeat'),
    ],
    [
      [0, 1],
      [2, 4],
      [3, 4, 2],
      [4, 5],
    ],
  );
  const loop = { code: 'limit', message: expect.stringMatching(/a loop/) };

  it('fails a test, and names a node of it', async () => {
    await expect(testWorkflow(untilReady)).rejects.toMatchObject({ ...loop, path: [expect.any(String)] });
  });

  it('is not hidden by a Retry that is part of it', async () => {
    const retried = rig([range(0, 1), expression('1 / it'), op('rx:Retry')]);
    await expect(testWorkflow(retried)).rejects.toMatchObject(loop);
  });

  it('fails on the real clock, if it gives nothing and nothing could change that', async () => {
    await expect(play(untilReady, {}, { virtualTime: false })).rejects.toMatchObject({ ...loop, path: ['Repeat'] });
  });

  it('is no fault if it ends', async () => {
    const goOn = node('scr:ExpressionCondition', { Expression: 'it < 50000' });
    const { values } = await play(
      rig(
        [op('IntProperty'), subject('Count', 'Behavior')],
        [from('Count'), delay('PT0S'), goOn, expression('it + 1'), to('Count'), output],
      ),
    );
    expect(values.at(-1)).toBe(50_000);
  });
});

it('says of a very long chain of subjects that it is too deep', async () => {
  const links = Array.from({ length: 3000 }, (_, at) => [from(`S${at}`), subject(`S${at + 1}`)]);
  await expect(play(rig([timer('PT1S'), subject('S0')], ...links))).rejects.toThrow(/too deep/);
});
