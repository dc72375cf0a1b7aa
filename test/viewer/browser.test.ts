import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineClass, Types } from 'shohin';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Tensor } from '../../operators/kit/arrays/tensor.js';
import { startCommand } from '../support/command.js';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { externalize, input, op, output, range, withOperand, workflow, writeLine } from '../support/workflows.js';
import { eventually, nodeNamed, open, pixelsOf } from './browser.js';
import { given, group, HOSTILE, viewed } from './support.js';

async function startViewed(args: string[], files: Record<string, string> = {}) {
  const command = startCommand('run-workflow', [...args, '--view'], { cwd: scratch(files) });
  onTestFinished(() => void command.child.kill('SIGKILL'));
  await eventually(() => command.printed.stderr).toMatch(/http:\S+\n/);
  return { ...command, url: /http:\S+/.exec(command.printed.stderr)![0] };
}

const ticking = workflow(
  [
    op('rx:Timer', { Period: 'PT0.02S' }),
    externalize('Value', 'Gain'),
    withOperand('Multiply', 'IntProperty', 1),
    writeLine,
  ],
  [
    [0, 2],
    [1, 2, 2],
    [2, 3],
  ],
);

describe('the live view', () => {
  it('plots a clicked node, changes a property, and stops the run', async (context) => {
    const { url, printed, ended } = await startViewed(['a.bonsai'], { 'a.bonsai': ticking });
    const page = await open(context, url);
    await eventually(() => nodeNamed(page, 'Timer').locator('.activity').textContent()).toMatch(/^\d+ · \d+\/s$/);

    await nodeNamed(page, 'Multiply').locator('.disc').click();
    const plot = page.getByLabel('Plot of Multiply');
    const before = await pixelsOf(plot);
    await eventually(() => pixelsOf(plot)).not.toBe(before);

    await page.locator('input[name=Gain]').fill('many');
    await page.keyboard.press('Enter');
    await eventually(() => page.locator('.field .fault').textContent()).toMatch(/cannot set Gain/);
    await page.locator('input[name=Gain]').fill('-1');
    await page.keyboard.press('Enter');
    await eventually(() => plot.locator('.entry b').textContent()).toMatch(/^-\d+$/);
    await eventually(() => printed.stdout).toMatch(/\n-\d+\n/);

    await page.getByRole('button', { name: 'Stop' }).click();
    await eventually(() => page.getByRole('status').textContent()).toBe('stopped');
    await page.getByRole('button', { name: 'Close', exact: true }).click();
    expect((await ended).code).toBe(0);
  });

  it('outlives a run that fails, and shows the node at fault inside its group', async (context) => {
    const failing = workflow([range(1, 3), group('Trial', [input, withOperand('Divide', 'IntProperty', 0), output])]);
    const { url, printed, child, ended } = await startViewed(['a.bonsai'], { 'a.bonsai': failing });
    await eventually(() => printed.stderr).toContain('The run has failed');
    const page = await open(context, url);
    await eventually(() => nodeNamed(page, 'Divide').getAttribute('data-state')).toBe('failed');
    expect(await page.locator('.notice').textContent()).toMatch(/Trial > Divide: .*zero/);
    await page.getByRole('link', { name: 'Workflow' }).click();
    await eventually(() => nodeNamed(page, 'Trial').getAttribute('data-state')).toBe('failed');
    await page.getByRole('button', { name: 'Close this plot' }).click();
    await nodeNamed(page, 'Trial').locator('.disc').dblclick();
    await nodeNamed(page, 'Divide').waitFor();
    child.kill('SIGINT');
    expect((await ended).code).toBe(1);
    await eventually(() => page.getByRole('status').textContent()).toBe('disconnected');
  });

  it('goes with the run at an interrupt', async () => {
    const { printed, child, ended } = await startViewed(['a.bonsai'], { 'a.bonsai': ticking });
    await eventually(() => printed.stdout).toContain('1\n');
    child.kill('SIGINT');
    expect((await ended).code).toBe(130);
  });

  it('shows names and values as text', async (context) => {
    const source = workflow([op('lab:Given'), group(HOSTILE, [input, output])]);
    const { run, view } = await viewed(source, { operators: [given(Types.String, [HOSTILE])] });
    await run.start().done;
    const page = await open(context, view.url);
    await nodeNamed(page, HOSTILE).locator('.disc').click();
    expect(await page.locator('.log samp').textContent()).toBe(HOSTILE);
    expect(await page.locator('img').count()).toBe(0);
  });

  const Point = defineClass({ name: 'Point', namespace: 'Lab', members: { X: Types.Double, Y: Types.Double } });
  it.for([
    {
      kind: 'trace',
      source: given(Point, [
        { X: 1, Y: 2 },
        { X: 3, Y: 5 },
      ]),
      words: 'X, Y3, 5',
    },
    {
      kind: 'heat',
      source: given(Tensor, [{ shape: [2, 2], data: Float32Array.of(1, 2, 3, 7) }]),
      words: '17shape [2, 2]',
    },
  ])('draws a $kind plot', async ({ kind, source, words }, context) => {
    const { run, view } = await viewed(workflow([op('lab:Given')]), { operators: [source] });
    await run.start().done;
    const page = await open(context, view.url);
    await nodeNamed(page, 'Given').press('Enter');
    expect(await page.locator(`[data-kind=${kind}] .entries`).textContent()).toBe(words);
  });

  it("shows a classifier's states over a track", async (context) => {
    const decode = readFileSync(join(projectRoot, 'workflows', 'decode.bonsai'), 'utf8');
    const files = { 'classify.bonsai': decode.replace('>StateSpaceDecoder<', '>HybridStateSpaceClassifier<') };
    const { url } = await startViewed(['classify.bonsai', '-p', 'Axes=x'], files);
    const page = await open(context, url);
    await page.locator('[data-kind=decoder] figure svg').first().waitFor();
    await page.locator('.node.transform[aria-label=Decode] .disc').click();
    const plot = page.getByLabel('Plot of Decode');
    await plot.getByText('stationary').waitFor();
    const [, ...states] = (await plot.locator('.entry b').allTextContents()).map(Number);
    expect(states[0] + states[1] + states[2]).toBeCloseTo(1, 1);
  });

  it('opens on the decoder, whose recording plays at the speed that is chosen', async (context) => {
    const { url } = await startViewed(['decode.bonsai']);
    const page = await open(context, url);
    const plot = page.locator('[data-kind=decoder]');
    await plot.locator('figure').first().waitFor();
    const before = await pixelsOf(plot);
    await eventually(() => pixelsOf(plot)).not.toBe(before);
    expect(await plot.locator('.entries').textContent()).toMatch(/^true.*decoded[\d.-]+, [\d.-]+$/);
    await page.getByRole('button', { name: '1×' }).click();
    await eventually(() => page.locator('input[name=Speed]').inputValue()).toBe('1');
    expect(await page.getByRole('status').textContent()).toBe('running');
    await page.locator('input[name=Speed]').fill('0');
    await page.keyboard.press('Enter');
    await eventually(() => page.getByRole('status').textContent()).toBe('completed');
  });
});
