import { testWorkflow } from 'shohin/testing';
import { expect, it } from 'vitest';
import { node, op } from '../support/workflows.js';
import { inWindow } from './window-text.js';

const start = (...chain: string[]) =>
  testWorkflow(inWindow(chain, { Width: 200, Height: 100, TargetRenderFrequency: 10 }));
const select = (Selector: string) => node('MemberSelector', { Selector });
const compute = (Expression: string) => node('scr:ExpressionTransform', { Expression });

it("gives the pointer's moves in the window's own coordinates", async () => {
  const task = await start(op('in:MouseMove'), op('in:NormalizedDeviceCoordinates'));
  task.moveMouse(150, 100);
  task.moveMouse(0, 25);
  expect(task.values()).toEqual([
    { X: 0.5, Y: -1 },
    { X: -1, Y: 0.5 },
  ]);
});

it('gives the presses of one button, with where they were', async () => {
  const task = await start(
    op('in:MouseDown', { Button: 'Right' }),
    select('EventArgs.Position.X,EventArgs.IsPressed,Sender.Width'),
  );
  task.moveMouse(7, 0);
  task.click('Left');
  task.click('Right');
  expect(task.values()).toEqual([[7, true, 200]]);
});

it('gives the turns of the wheel', async () => {
  const task = await start(op('in:MouseWheel'), select('EventArgs.Delta,EventArgs.Value'));
  task.scroll(2);
  task.scroll(-3);
  expect(task.values()).toEqual([
    [2, 2],
    [-3, -1],
  ]);
});

it('tells when the pointer leaves', async () => {
  const task = await start(op('in:MouseLeave'));
  for (const x of [10, 200, 300, 10, -1]) task.moveMouse(x, 0);
  expect(task.values()).toHaveLength(2);
});

it('reads the mouse on each update', async () => {
  const task = await start(op('in:Mouse'), compute('X + " " + LeftButton.ToString() + " " + IsAnyButtonDown'));
  task.advance('0.1s');
  task.moveMouse(3, 4);
  task.mouseDown();
  task.advance('0.1s');
  expect(task.values()).toEqual(['0 Released False', '3 Pressed True']);
});

it('reads the keyboard on each update', async () => {
  const task = await start(op('in:Keyboard'), compute('IsKeyDown("W")'));
  task.keyDown('W');
  task.advance('0.1s');
  task.keyUp('W');
  task.advance('0.1s');
  expect(task.values()).toEqual([true, false]);
});

it('gives the characters that are typed', async () => {
  const task = await start(op('in:KeyPress'), select('EventArgs.KeyChar'));
  for (const key of ['A', 'Shift+B', 'Control+C', 'F1', '4']) task.press(key);
  expect(task.values()).toEqual(['a', 'B', '4']);
});
