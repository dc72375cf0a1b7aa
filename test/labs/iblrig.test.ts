import { Types } from 'shohin';
import { testWorkflow, type WorkflowTest } from 'shohin/testing';
import { describe, expect, it, type TestContext } from 'vitest';
import { needsShared } from '../support/requirements.js';

// The International Brain Laboratory's stimulus, whole: its Bpod speaks OSC, and a wheel moves a grating.

const BPOD = { hide: 1, closeLoop: 3, freeze: 4, show: 8 };
const TRIAL = { t: 1, p: -35, c: 0.5, f: 0.1, a: 0, g: 4, s: 7, h: 0 };
const WHOLE_NUMBERS = ['t', 'p', 're', 'x'];
/** A tick of the encoder turns a wheel of radius 31 mm, and each mm moves the grating by the trial's gain. */
const DEGREES_PER_TICK = ((2 * Math.PI * 31) / 1024) * TRIAL.g;

async function startTrial(context: TestContext) {
  const addresses = [...Object.keys(TRIAL), 're', 'x'].map((address) => [
    `ReceiveMessage[Address=/${address}]`,
    { source: `/${address}`, type: WHOLE_NUMBERS.includes(address) ? Types.Int32 : Types.Single },
  ]);
  const task = await testWorkflow(
    needsShared(context, 'corpus/int-brain-lab+iblrig/visual_stim/GaborIBLTask/Gabor2D.bonsai'),
    {
      packageSources: { BonVision: needsShared(context, 'corpus/bonvision+BonVision') },
      replace: {
        ...Object.fromEntries(addresses),
        'Bonsai.Bpod.Encoder': 'Unused',
        EncoderEvent: { source: 'Encoder events' },
        EncoderPosition: { source: 'Wheel' },
      },
    },
  );
  for (const [address, value] of Object.entries(TRIAL)) task.push(`/${address}`, value);
  return task;
}

function nextFrame(task: WorkflowTest) {
  // Commands are sampled on one frame, and drawn by the next.
  task.advance('50ms');
  const { Contrast, LocationX } = task.onScreen('DrawGratings')[0].properties;
  return { Contrast, LocationX, square: task.onScreen('DrawQuad')[0].properties.ColorR };
}

const turnTo = (task: WorkflowTest, Position: number) => task.push('Wheel', { Timestamp: task.now, Position });

describe('the grating', () => {
  it('is on the screen from the show event to the hide event, and the sync square flips at each', async (context) => {
    const task = await startTrial(context);
    expect(nextFrame(task).Contrast).toBe(0);
    task.push('/re', BPOD.show);
    expect(nextFrame(task)).toEqual({ Contrast: 0.5, LocationX: -35, square: 1 });
    task.push('/re', BPOD.hide);
    expect(nextFrame(task)).toMatchObject({ Contrast: 0, square: 0 });
    task.push('/re', BPOD.show);
    expect(nextFrame(task).square).toBe(1);
  });

  it('follows the wheel only while the loop is closed', async (context) => {
    const task = await startTrial(context);
    task.push('/re', BPOD.show);
    turnTo(task, 0);
    task.push('/re', BPOD.closeLoop);
    for (const ticks of [10, 30]) {
      turnTo(task, ticks);
      expect(nextFrame(task).LocationX).toBeCloseTo(-35 + ticks * DEGREES_PER_TICK, 3);
    }
    task.push('/re', BPOD.freeze);
    turnTo(task, 5);
    expect(nextFrame(task).LocationX).toBeCloseTo(-35 + 30 * DEGREES_PER_TICK, 3);
  });
});

it('the session logs its trials, and ends a second and a frame after it is told to', async (context) => {
  const task = await startTrial(context);
  task.advance('1s');
  task.push('/x', 1);
  task.advance('1s');
  expect(task.completed()).toBe(false);
  task.advance('20ms');
  expect(task.completed()).toBe(true);
  await task.stop();
  const [, trials] = Object.entries(task.files()).find(([name]) => name.endsWith('encoderTrialInfo.raw.ssv'))!;
  expect(trials.trim()).toBe('1 -35 0.5 0.100000001 0 4 49 0 2020-01-01T00:00:00.0166667+00:00');
});
