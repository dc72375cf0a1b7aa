import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { defineOperator, Types } from 'shohin';
import { Coverage, testWorkflow } from 'shohin/testing';
import { describe, expect, it } from 'vitest';
import { runCommand } from '../support/command.js';
import { scratch } from '../support/scratch.js';
import { externalize, include, input, node, op, output, range, writeLine } from '../support/workflows.js';
import { expression, from, group, hardware, mapping, member, rig, subject, timer, to, typedSubject } from './rig.js';

const stubbed = (file, options = {}) => testWorkflow(file, { stubMissing: true, ...options });
const valve = (Pin = 13) => op('ard:DigitalOutput', { Pin });

describe('stubMissing', () => {
  it('makes a missing source silent, and lets the test push into it by its key', async () => {
    const task = await stubbed(rig([hardware('Camera'), member('Centroid.X'), subject('X')]));
    task.advance('1s');
    task.push('Camera', { Centroid: { X: 3 } });
    expect(task.timedValues('X')).toEqual([{ time: 1000, value: 3 }]);
    expect(task.stubbed).toMatchObject([{ line: 2, name: 'Lab.Hardware.Camera', why: 'missing', as: 'silent' }]);
  });

  it('never echoes through a node that is not known to be a sink, and records what it was given', async () => {
    const task = await stubbed(rig([range(1, 2), hardware('Board'), subject('Events')]));
    expect([task.values('Board'), task.values('Events')]).toEqual([[1, 2], []]);
    task.push('Board', 'poke');
    expect(task.values('Events')).toEqual(['poke']);
  });

  it('passes on, with its type, through a known sink', async () => {
    const task = await stubbed(rig([range(7, 1), valve(), expression('it / 2'), subject('Half')]));
    expect([task.values('DigitalOutput'), task.values('Half')]).toEqual([[7], [3]]);
    expect(() => task.push('DigitalOutput', 1)).toThrow('only records');
  });

  it('reads several stand-ins of one key in order, and one of them by a narrower key', async () => {
    const task = await stubbed(
      rig([timer('PT2S'), expression('"b"'), valve(1)], [timer('PT1S'), expression('"a"'), valve(2)]),
    );
    task.advance('2s');
    expect([task.values('DigitalOutput'), task.values('DigitalOutput[Pin=1]')]).toEqual([['a', 'b'], ['b']]);
  });

  it('starts no program, and keeps the type of what it would give', async () => {
    const marker = join(scratch({}), 'ran');
    const task = await stubbed(rig([op('io:StartProcess', { FileName: 'touch', Arguments: marker }), subject('Code')]));
    await task.advanceAsync('1s');
    expect(task.stubbed).toMatchObject([{ why: 'program' }]);
    expect(() => task.push('StartProcess', 'zero')).toThrow('Int32');
    expect(existsSync(marker)).toBe(false);
  });

  it("goes by the effects of a user's operator", async () => {
    const define = (name, effects) =>
      defineOperator({ name, summary: '', effects, inputs: 1, output: Types.Int32, transform: () => 1 });
    const task = await stubbed(
      rig([range(0, 1), op('lab:Pump'), subject('A')], [range(0, 1), op('lab:Note'), subject('B')]),
      {
        operators: [define('Pump', ['hardware']), define('Note', ['file'])],
      },
    );
    expect([task.values('A'), task.values('B')]).toEqual([[], [1]]);
  });

  it('stands in for a missing include, and makes the subjects that it may declare', async () => {
    const task = await stubbed(rig([include('Lab.Hardware:Arena.Feeder.bonsai')], [from('Pellet'), subject('Eaten')]));
    task.push('Pellet', 1);
    expect(task.values('Eaten')).toEqual([1]);
    expect(task.stubbed).toMatchObject([{ package: 'Lab.Hardware', name: 'Lab.Hardware:Arena.Feeder.bonsai' }]);
  });

  it("gives a package's own kind of subject a plain one", async () => {
    const task = await stubbed(
      rig([range(4, 1), node('hw:RecoverySubject', { Name: 'State' })], [from('State'), subject('Seen')]),
    );
    expect(task.values('Seen')).toEqual([4]);
  });

  it('leaves to replace the nodes that it names, and hides no fault of the file', async () => {
    const task = await stubbed(rig([range(1, 1), hardware('Board'), subject('Out')]), {
      replace: { Board: (n) => n + 1 },
    });
    expect([task.values('Out'), task.stubbed]).toEqual([[2], []]);
    await expect(stubbed(rig([hardware('Camera')], [from('Nowhere')]))).rejects.toThrow('no subject named Nowhere');
  });

  it.skipIf(process.platform === 'win32')(
    "warns of a file on the rig's own disk, and lets the test push its text",
    async () => {
      const task = await stubbed(rig([op('io:ReadAllText', { Path: 'C:\\rig\\box.json' }), subject('Text')]));
      task.push('ReadAllText', '{}');
      expect(task.values('Text')).toEqual(['{}']);
      expect(task.stubbed).toMatchObject([{ why: 'unavailable' }]);
      expect(task.warnings[0].message).toContain('C:\\rig\\box.json');
    },
  );

  it.skipIf(process.platform === 'win32')(
    'excuses what such a file would have set, but not what a file that is here sets',
    async () => {
      const readingFrom = (Path) =>
        stubbed(rig([op('io:ReadAllText', { Path }), mapping('Path'), op('io:ReadAllText')]));
      expect((await readingFrom('C:\\rig\\where.txt')).stubbed).toHaveLength(2);
      const here = join(scratch({ 'where.txt': 'no-such.json' }), 'where.txt');
      await expect(readingFrom(here)).rejects.toThrow('no-such.json');
    },
  );

  it('still fails for a file that should be in the project', async () => {
    await expect(stubbed(rig([op('io:ReadAllText', { Path: 'no-such.json' })]))).rejects.toThrow('no-such.json');
  });

  it('excuses a property that is not set only if a stand-in would have set it', async () => {
    const task = await stubbed(rig([hardware('Folder'), mapping('Path'), op('io:ReadAllText')]));
    expect(task.warnings.map(({ message }) => message).join()).toContain('Path is not set');
    await expect(stubbed(rig([hardware('Folder')], [op('io:ReadAllText')]))).rejects.toThrow('Path is not set');
  });

  it('does not excuse a failure once the test has given the property its value', async () => {
    const later = op('rx:DelaySubscription', { DueTime: 'PT1S' });
    const reading = [from('Where'), mapping('Path'), op('io:ReadAllText'), later];
    const task = await stubbed(rig([hardware('Folder'), subject('Where', 'Behavior')], reading));
    task.push('Folder', 'no-such.json');
    expect(() => task.advance('2s')).toThrow('no-such.json');
  });

  it('takes a subject that nothing declares to be starved by a missing include', async () => {
    const reading = [from('Where'), mapping('Path'), op('io:ReadAllText'), subject('Text')];
    const task = await stubbed(rig([include('Lab.Core:Settings.bonsai')], reading));
    expect(task.warnings.map(({ message }) => message).join()).toContain('Path is not set');
    expect(task.coverage.neverFired[0].starvedBy).toBe('Settings');
  });

  it('names the property of the workflow that would give a node its file', async () => {
    const file = rig([externalize('Path', 'Settings'), op('io:ReadAllText')]);
    await expect(stubbed(file)).rejects.toThrow(/Path is not set[^]*set the workflow's property Settings/);
  });

  describe('with a Last that gets nothing', () => {
    const trial = (...before) =>
      rig([...before, op('rx:TakeUntil'), op('rx:Last'), subject('Last')], [timer('PT1S')]).replace(
        '</Edges>',
        `<Edge From="${before.length + 3}" To="${before.length}" Label="Source2" /></Edges>`,
      );

    it('warns if a stand-in kept its elements back, and lets the test push the result', async () => {
      const task = await stubbed(trial(range(1, 2), hardware('Filter')));
      task.advance('2s');
      task.push('Bonsai.Reactive.Last', 7);
      expect(task.timedValues('Last')).toEqual([{ time: 2000, value: 7 }]);
      expect(task.warnings[0].message).toContain('no elements');
    });

    it('fails if a source was only at rest', async () => {
      const task = await stubbed(trial(hardware('Lick'), hardware('Filter')));
      expect(() => task.advance('2s')).toThrow('no elements');
    });

    it('fails if the test has answered for the stand-in', async () => {
      const never = node('scr:ExpressionCondition', { Expression: 'false' });
      const task = await stubbed(trial(range(1, 2), hardware('Filter'), never));
      task.push('Filter', 1);
      expect(() => task.advance('2s')).toThrow('no elements');
    });
  });

  it('passes on through an include that is known to be a sink', async () => {
    const task = await stubbed(rig([range(1, 2), include('BonVision:Logging.LogEvent.bonsai'), subject('Out')]));
    expect(task.values('Out')).toEqual([1, 2]);
  });
});

describe('what a test keeps', () => {
  it('refuses to give a part of the values as if it were all, and still has the last', async () => {
    const task = await testWorkflow(rig([range(1, 4), subject('Many')], [range(1, 2), subject('Few')]), { keep: 3 });
    expect(() => task.values('Many')).toThrow('more than the 3 values');
    expect([task.latest('Many'), task.completed('Many'), task.values('Few')]).toEqual([4, true, [1, 2]]);
  });
});

describe('coverage', () => {
  const file = rig(
    [typedSubject('Frames', 'Object')],
    [group('Tracking', [hardware('Camera'), output]), to('Frames')],
    [from('Frames'), group('Count', [input, op('rx:ElementIndex'), output])],
    [timer('PT1H')],
  );
  const starved = (coverage) => coverage.neverFired.map(({ path, starvedBy }) => [path.at(-1), starvedBy]);

  it('tells the nodes that a stand-in starved, through groups and subjects, from the others', async () => {
    const { coverage } = await stubbed(file);
    expect(starved(coverage)).toContainEqual(['ElementIndex', 'Tracking > Camera']);
    expect(starved(coverage).filter(([, by]) => by === undefined)).toEqual([['Timer', undefined]]);
    expect(coverage.report()).toMatch(/These never did:\n.*Timer\nStarved by the stand-in for Tracking > Camera:/);
    expect(starved(new Coverage().add(coverage.nodes))).toEqual(starved(coverage));
  });

  it('does not blame a stand-in that the test has pushed into', async () => {
    const task = await stubbed(rig([hardware('Camera'), op('rx:Skip', { Count: 5 })]));
    task.push('Camera', 1);
    expect(starved(task.coverage)).toEqual([['Skip', undefined]]);
  });
});

describe('replace', () => {
  it('prefers the key that chooses some of the nodes of another', async () => {
    const file = rig([range(1, 1), valve()], [group('Valve', [range(2, 1), valve()])]);
    const task = await testWorkflow(file, {
      replace: { 'Valve > DigitalOutput': 'Water', 'Bonsai.Arduino.DigitalOutput': 'Rest' },
    });
    expect([task.values('Rest'), task.values('Water')]).toEqual([[1], [2]]);
  });

  it('warns when a wildcard takes operators that work', async () => {
    const told = [];
    const replace = { 'Bonsai.Reactive.*': 'Rx', 'Lab.Hardware.*': 'Lab' };
    const task = await testWorkflow(rig([timer('PT1S'), hardware('Light')]), {
      replace,
      onLog: (text) => told.push(text),
    });
    expect(task.warnings).toMatchObject([
      { code: 'wide-replacement', message: expect.stringMatching(/work here: Timer$/) },
    ]);
    expect(told).toHaveLength(1);
  });

  it('shows a stand-in the type of a nested property, and what a mapping set inside it', async () => {
    const inner = '<Register xsi:type="hw:Analog" /><Payload xsi:type="hw:Pulse"><Length>15</Length></Payload>';
    const task = await testWorkflow(
      rig([op('IntProperty', { Value: 40 }), mapping('Length'), node('hw:Make', {}, inner), output]),
      {
        replace: { Make: (_, properties) => properties },
      },
    );
    expect(task.values()).toMatchObject([{ Register: 'Analog', Payload: { $type: 'Pulse', Length: 40 } }]);
  });

  it('is not printed for a large rig, whose missing nodes are listed by package', async () => {
    const file = rig(...Array.from({ length: 30 }, (_, at) => [hardware(`Camera${at % 15}`), valve()]));
    const { message } = await testWorkflow(file).catch((error) => error);
    expect(message.split('\n')).toEqual([
      '60 nodes need what shohin does not have:',
      '  Bonsai.Arduino: DigitalOutput ×30',
      expect.stringMatching(/^ {2}Lab.Hardware: Camera0 ×2, .* and 7 more$/),
      'With stubMissing: true, each gets a stand-in.',
    ]);
  });
});

describe('OSC in a test', () => {
  const receive = (Address, TypeTag) => node('osc:ReceiveMessage', { Address, TypeTag, Connection: 'Rig' });

  it('is pushed and read as an address and arguments, in the types that each reader wants', async () => {
    const task = await stubbed(
      rig(
        [
          receive('/lick', 'fs'),
          expression('Item1 / 2'),
          node('osc:SendMessage', { Address: '/half', Connection: 'Rig' }),
        ],
        [receive('/poke', 'i'), subject('Poke')],
      ),
    );
    task.push('ReceiveMessage', { address: '/lick', args: [3, 'left'] });
    expect([task.values('SendMessage'), task.values('Poke')]).toEqual([[{ address: '/half', args: [1.5] }], []]);
    expect(() => task.push('ReceiveMessage', { address: '/poke', args: [1, 2] })).toThrow('has 2 arguments');
  });

  it('reaches a Parse after a replacement, which says what it needs of any other value', async () => {
    const file = rig([
      receive('', ''),
      node('osc:Parse', { Address: '/x', TypeTag: 'd' }),
      node('osc:Format', { Address: '/y' }),
      output,
    ]);
    const task = await testWorkflow(file, { replace: { ReceiveMessage: 'In' } });
    task.push('In', { address: '/x', args: [2] });
    expect(task.values()).toMatchObject([{ address: '/y', args: [2], TypeTag: ',d' }]);
    expect(() => task.push('In', { x: 1 })).toThrow('no OSC message');
  });
});

describe('the mouse and KeyState', () => {
  it('are driven as keys are', async () => {
    const task = await testWorkflow(
      rig(
        [op('wie:MouseMove'), subject('At')],
        [op('wie:MouseButtonDown', { Filter: 'Right' }), op('wie:KeyState', { Filter: 'A' }), subject('Held')],
        [op('wie:MouseWheel'), subject('Wheel')],
      ),
    );
    task.moveMouse(3, 4);
    task.click('Right');
    task.keyDown('A');
    task.click();
    task.click('Right');
    task.scroll(-1);
    expect(['At', 'Held', 'Wheel'].map((name) => task.values(name))).toEqual([[{ X: 3, Y: 4 }], [false, true], [-120]]);
    expect(() => task.click('Fourth')).toThrow('no button Fourth');
  });
});

describe('run-workflow --stub-missing', () => {
  it('runs the logic, says what it stood in for, and starts no program', async () => {
    const file = rig(
      [range(1, 2), valve(), writeLine],
      [op('io:StartProcess', { FileName: 'touch', Arguments: 'ran' })],
    );
    const cwd = scratch({ 'rig.bonsai': file });
    const { code, stdout, stderr } = await runCommand('run-workflow', ['rig.bonsai', '--stub-missing'], { cwd });
    expect([code, stdout.split(/\s+/, 2), existsSync(join(cwd, 'ran'))]).toEqual([0, ['1', '2'], false]);
    expect(stderr).toMatch(/2 nodes have stand-ins[^]*Bonsai.Arduino: DigitalOutput[^]*StartProcess/);
  });
});
