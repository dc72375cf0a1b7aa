import { join } from 'node:path';
import { EMPTY, of } from 'rxjs';
import { defineOperator, property, Types } from 'shohin';
import { testWorkflow, type TestOptions } from 'shohin/testing';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { externalize, include, input, nested, node, op, output, range, workflow } from '../support/workflows.js';
import {
  delay,
  expression,
  from,
  group,
  hardware,
  inside,
  mapping,
  member,
  rig,
  subject,
  to,
  typedSubject,
} from './rig.js';

const failure = (file: string, options?: TestOptions) =>
  testWorkflow(file, options).then(
    () => expect.unreachable(),
    (error) => error,
  );

describe('replace', () => {
  const tracking = rig([hardware('CameraCapture'), member('Centroid.X'), hardware('Valve', { Pin: 3 }), subject('X')]);
  const halving = (...nodes: string[]) => rig([...nodes, expression('it / 2'), output]);

  it('makes a source of a node with no input, and a recording sink of one with an input', async () => {
    const task = await testWorkflow(tracking, { replace: { CameraCapture: 'Frames', Valve: 'Opened' } });
    task.push('Frames', { Centroid: { X: 3, Y: 4 } });
    expect([task.values('Opened'), task.values('X'), task.values('Frames').length]).toEqual([[3], [3], 1]);
    expect(() => task.push('Opened', 1)).toThrow("{ source: 'Opened' }");
    expect(() => task.push('Frames', {})).toThrow(/Centroid/);
  });

  it('gives Dynamic values unless it has a type, and a sink keeps the type of its input', async () => {
    const half = async (replacement) => {
      const task = await testWorkflow(halving(hardware('Wheel'), hardware('Log')), {
        replace: { Wheel: replacement, Log: 'Log' },
      });
      task.push('Wheel', 3);
      return task.values();
    };
    expect([await half('Wheel'), await half({ source: 'Wheel', type: Types.Int32 })]).toEqual([[1.5], [1]]);
  });

  it('keeps the commands to a device apart from its events', async () => {
    const replace = { Device: { source: 'Events', record: 'Commands' } };
    const task = await testWorkflow(rig([range(1, 2), hardware('Device'), output]), { replace });
    task.push('Events', 'ack');
    expect([task.values('Commands'), task.values()]).toEqual([[1, 2], ['ack']]);
  });

  it.each([
    ['a function', (value: number, { Gain }: { Gain: number }) => value * Gain, [10, 20]],
    ['a function with no result', () => undefined, [1, 2]],
    ['a function that gives Observables', (value: number) => (value === 1 ? EMPTY : of('a', 'b')), ['a', 'b']],
    ['an Observable', of(8, 9), [8, 9]],
    ['a filter', { filter: (value: number) => value > 1 }, [2]],
    ['a standard operator', { operator: 'Take' }, [1]],
  ])('takes %s', async (_, Amplifier, expected) => {
    const file = rig([range(1, 2), hardware('Amplifier', { Gain: 10, Count: 1 }), output]);
    expect((await testWorkflow(file, { replace: { Amplifier } })).values()).toEqual(expected);
  });

  it('takes an operator, which reads the properties in the file', async () => {
    const Amplifier = defineOperator({
      name: 'Gain',
      summary: 'Multiplies.',
      properties: { Gain: property(Types.Int32, 1, 'By how much.') },
      inputs: 1,
      transform: (value, { Gain }) => (value as number) * Gain,
    });
    const task = await testWorkflow(halving(range(1, 1), hardware('Amplifier', { Gain: 5 })), {
      replace: { Amplifier },
    });
    expect(task.values()).toEqual([2]);
  });

  it.each([
    [{ every: '200ms' }, '--0-1'],
    [{ every: '200ms', value: 'f' }, '--f-f'],
    [{ every: 100, value: (count: number) => count * 2 }, '-0246'],
    [{ marbles: '-a-b|' }, '-a-b|'],
    [() => 7, '(7|)----'],
  ])('plays %j on the clock of the test', async (Clock, expected) => {
    const task = await testWorkflow(rig([hardware('Clock'), output]), { replace: { Clock } });
    task.advance('499ms');
    expect(task.marbles()).toBe(expected);
  });

  it('shows a stand-in the properties that mappings set, saved in the file or not', async () => {
    const file = workflow(
      [
        typedSubject('Draw', 'Int32'),
        typedSubject('Level', 'Double'),
        mapping('Contrast'),
        externalize('Angle'),
        include('Vision:Gratings.bonsai', { Size: 2 }),
      ],
      [
        [0, 4],
        [1, 2],
        [2, 4, 2],
        [3, 4, 3],
      ],
    );
    const Gratings = { record: 'Drawn', select: (_: unknown, properties: object) => properties };
    const task = await testWorkflow(file, { replace: { Gratings }, properties: { Angle: 45 } });
    task.play({ Level: '1-5-', Draw: '-0-0' });
    expect(task.values('Drawn')).toMatchObject([1, 5].map((Contrast) => ({ Contrast, Size: 2, Angle: 45 })));
  });

  it('lets a standard subject stand in for a kind that is missing', async () => {
    const file = rig([range(4, 1), node('hw:SavedSubject', { Name: 'Count' })], [from('Count'), output]);
    expect((await failure(file)).message).toContain("Count: { operator: 'BehaviorSubject' }");
    const task = await testWorkflow(file, { replace: { SavedSubject: { operator: 'BehaviorSubject' } } });
    expect([task.values('Count'), task.values()]).toEqual([[4], [4]]);
  });

  it('makes the subjects that a replaced group declared', async () => {
    const file = rig([group('Hardware', [hardware('Lickometer'), subject('Lick')])], [from('Lick'), output]);
    const task = await testWorkflow(file, { replace: { Hardware: 'Unused' } });
    task.push('Lick', true);
    expect(task.values()).toEqual([true]);
  });

  it.each([
    [{ Sensor: 5 }, "replace: 'Sensor': this is no kind of replacement"],
    [{ Sensor: { sorce: 'A' } }, 'this is no kind of replacement'],
    [{ Sensor: { operator: 'Tak' } }, 'did you mean Take?'],
    [{ Sensor: { every: '0s' } }, 'must be longer than zero'],
    [{ Sensor: async () => 1 }, 'cannot be async'],
    [{ Sensor: { use: () => 'a', type: Types.Int32 } }, 'expected Int32'],
  ])('refuses %j', async (replace, message) => {
    expect((await failure(rig([hardware('Sensor')]), { replace } as never)).message).toContain(message);
  });
});

describe('choosing nodes', () => {
  const ports = rig(
    [group('Left', [hardware('Port', { Pin: 1 }), subject('A')])],
    [group('Right/Back', [group('Inner', [hardware('Port', { Pin: 2 }), subject('B')])])],
  );

  it.each([
    'Right/Back > Port',
    'Right/Back/Inner/Port',
    'Inner>Port',
    'Port[Pin=2]',
    'Port:8',
    'Lab.Hardware.Port[Pin=2]',
  ])('%s is more specific than the type', async (selector) => {
    const task = await testWorkflow(ports, { replace: { [selector]: of('chosen'), Port: of('other') } });
    expect([task.values('A'), task.values('B')]).toEqual([['other'], ['chosen']]);
  });

  it('takes a whole namespace, last of all', async () => {
    const task = await testWorkflow(ports, { replace: { 'Left > Port': of(1), 'Lab.Hardware.*': of(2) } });
    expect([task.values('A'), task.values('B')]).toEqual([[1], [2]]);
  });

  it.each([
    ['Prot', 'did you mean Port?'],
    ['Middle > Port', 'there is Left > Port, on line 3'],
    ['Port[Pin=3]', 'there is Left > Port'],
    ['A', 'A is a subject'],
  ])('refuses %s, which matches nothing', async (selector, hint) => {
    const error = await failure(ports, { replace: { Port: 'Ports', [selector]: 'X' } });
    expect(error.message).toContain(`replace: nothing matches '${selector}'\n  hint: ${hint}`);
  });
});

describe('what is still missing', () => {
  it('is listed node by node, with a replace that works', async () => {
    const file = rig(
      [hardware('Camera'), group('Track', [input, hardware('Take'), include('Vision:Find.Blobs.bonsai'), output])],
      [hardware('Camera'), op('rx:Take', { Count: 1 }), node('rx:PublishSubject', { Name: 'First' })],
      [node('rx:PublishSubject<hw:Message>', { Name: 'Commands' })],
    );
    const error = await failure(file);
    expect(error.code).toBe('missing-operators');
    expect(error.stack).toContain('replace: {');
    expect(error.message).toBe(`4 nodes need what shohin does not have:
  workflow.bonsai:2:1: Camera (Lab.Hardware.Camera)
  workflow.bonsai:5:1: Track > Take (Lab.Hardware.Take)
  workflow.bonsai:6:1: Track > Blobs (Vision:Find.Blobs.bonsai)
  workflow.bonsai:9:1: Camera (Lab.Hardware.Camera)
With stubMissing: true, each gets a stand-in. Or choose your own:
  replace: {
    Camera: 'Camera',
    'Lab.Hardware.Take': { source: 'Take', record: 'TakeInput' },
    Blobs: { source: 'Blobs', record: 'BlobsInput' },
  }`);
    const task = await testWorkflow(file, new Function(`return {${error.message.split('own:')[1]}}`)());
    task.play({ Camera: 'ab' });
    expect(['TakeInput', 'BlobsInput', 'First'].map((name) => task.values(name))).toEqual([['a', 'b'], [], ['a']]);
  });
});

describe('a missing transform with a typed input', () => {
  const file = rig([range(1, 1), hardware('Stamp'), member('Seconds')]);

  it('is given a source, since the nodes after it expect another type', async () => {
    expect((await failure(file)).message).toContain("Stamp: { source: 'Stamp'");
  });

  it('is named in the hint if a sink has taken its place', async () => {
    expect((await failure(file, { replace: { Stamp: 'Stamp' } })).hint).toContain(
      'the replacement for Stamp gives Int32',
    );
  });
});

describe('only', () => {
  const session = rig(
    [hardware('Camera'), expression('nonsense(')],
    [op('IntProperty', { Value: 99 }), subject('Size', 'Behavior')],
    [op('IntProperty', { Value: 99 }), subject('Limit', 'Async')],
    [typedSubject('Reward', 'Int32')],
    [
      range(0, 9),
      group(
        'Logic',
        [input, expression('it / 2'), output],
        [from('Size'), delay('PT1S'), to('Reward')],
        [from('Limit'), subject('Seen')],
      ),
    ],
  );

  it('runs one group, with inputs and subjects of the types that it has in the file', async () => {
    const task = await testWorkflow(session, { only: 'Logic' });
    task.push('Source1', 5);
    task.push('Size', 3);
    task.push('Limit', 4);
    task.advance('1s');
    expect([task.values(), task.values('Reward'), task.values('Seen')]).toEqual([[2], [3], [4]]);
    expect(() => task.push('Size', 0.5)).toThrow('expected Int32');
  });

  it('gives subjects first values, and other types', async () => {
    const subjects = { Size: { initial: 2 }, Limit: { initial: 'none', type: Types.String } };
    const task = await testWorkflow(session, { only: 'Logic', subjects, inputs: { Source1: Types.Double } });
    task.push('Source1', 5);
    task.advance('1s');
    expect([task.values(), task.values('Reward'), task.values('Seen')]).toEqual([[2.5], [2], ['none']]);
  });

  it.each([
    [{ only: 'Logik' }, 'did you mean Logic?'],
    [{ only: 'Logic', subjects: { Sizes: {} } }, 'did you mean Size?'],
    [{ only: 'Logic', subjects: { Size: 3 } }, 'write { initial: … }'],
    [{ only: 'Logic', subjects: { Reward: { initial: 1 } } }, 'holds no value'],
    [{ only: 'Logic', inputs: { Source2: Types.Int32 } }, 'no top-level input named Source2'],
    [{ only: 'Logic', properties: { Gain: 1 } }, 'has no property Gain'],
  ])('refuses %j', async (options, message) => {
    expect((await failure(session, options as never)).message).toContain(message);
  });

  it('asks for a path where a name is ambiguous', async () => {
    const side = (name: string, start: number) => [group(name, [group('Count', [range(start, 1), output])])];
    const file = rig(side('Left', 1), side('Right', 2));
    expect((await failure(file, { only: 'Count' })).message).toContain("choose one: 'Left > Count', 'Right > Count'");
    expect((await testWorkflow(file, { only: 'Right > Count' })).values()).toEqual([2]);
  });

  it('takes the properties of the group, and those of the file that reach into it', async () => {
    const inner = nested(
      'GroupWorkflow',
      [externalize('Start'), externalize('Count'), range(0, 1), output],
      [
        [0, 2],
        [1, 2, 2],
        [2, 3],
      ],
      { Name: 'Numbers' },
    );
    const file = workflow([externalize('Start', 'First'), inner]);
    expect((await testWorkflow(file, { only: 'Numbers', properties: { First: 5, Count: 2 } })).values()).toEqual([
      5, 6,
    ]);
  });

  it('runs the inside of a SelectMany once', async () => {
    const file = rig([range(0, 3), inside('rx:SelectMany', 'Trial', [input, delay('PT0.1S'), output])]);
    const task = await testWorkflow(file, { only: 'Trial' });
    task.play({ Source1: '(7|)-' });
    expect(task.marbles()).toBe('-(7|)');
  });

  it.each(['Wait', 'Extensions/Wait.bonsai', 'Extensions\\Wait'])(
    'runs the include %s with its saved properties',
    async (only) => {
      const folder = scratch({
        'main.bonsai': rig([hardware('Lever'), include('Extensions\\Wait.bonsai', { DueTime: 'PT2S' })]),
        'Extensions/Wait.bonsai': workflow(
          [input, externalize('DueTime'), delay('PT1S'), output],
          [
            [0, 2],
            [1, 2, 2],
            [2, 3],
          ],
        ),
      });
      const task = await testWorkflow(join(folder, 'main.bonsai'), { only });
      task.push('Source1', 'pressed');
      task.advance('5s');
      expect(task.times()).toEqual([2000]);
    },
  );
});

describe('a subject that nothing declares', () => {
  const part = rig([from('Lick'), output]);

  it('is a fault of a whole workflow, as in Bonsai', async () => {
    expect((await failure(part)).message).toMatch(/no subject named Lick[^]*fragment: true/);
  });

  it.each([{ fragment: true }, { subjects: { Lick: {} } }])('is made with %j', async (options) => {
    const task = await testWorkflow(part, options);
    task.push('Lick', 1);
    expect(task.values()).toEqual([1]);
  });

  it('is not ended by a writer that completes, but can be by the test', async () => {
    const task = await testWorkflow(rig([range(1, 1), to('Valve')], [from('Valve'), output]), { fragment: true });
    task.play({ Valve: '-2|' });
    expect([task.marbles('Valve'), task.completed()]).toEqual(['12|', true]);
  });

  it('is made for a file in Extensions, whose includes start from the folder above', async () => {
    const folder = scratch({
      'Extensions/Outer.bonsai': rig([include('Extensions\\Inner.bonsai'), output]),
      'Extensions/Inner.bonsai': part,
    });
    const task = await testWorkflow(join(folder, 'Extensions', 'Outer.bonsai'));
    task.push('Lick', 1);
    expect(task.values()).toEqual([1]);
  });
});
