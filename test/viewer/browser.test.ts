import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { defineClass, Types } from 'shohin';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Tensor } from '../../operators/kit/arrays/tensor.js';
import { startCommand } from '../support/command.js';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import {
  externalize,
  input,
  nested,
  op,
  output,
  range,
  withOperand,
  workflow,
  writeLine,
} from '../support/workflows.js';
import { eventually, nodeNamed, open, pixelsOf } from './browser.js';
import { given, group, HOSTILE, viewed } from './support.js';

async function startViewed(args: string[], files: Record<string, string> = {}) {
  const command = startCommand('run-workflow', [...args, '--view'], { cwd: scratch(files) });
  onTestFinished(() => void command.child.kill('SIGKILL'));
  await eventually(() => command.printed.stderr).toMatch(/http:\S+\n/);
  return { ...command, url: /http:\S+/.exec(command.printed.stderr)![0] };
}

/** A port of 127.0.0.1 that leads to another, as `ssh -L` makes. With no other it is closed again, and so is free. */
async function listening(target?: number) {
  const server = createServer((near) => {
    const far = connect(target!, '127.0.0.1');
    for (const socket of [near, far]) socket.on('error', () => [near, far].forEach((each) => each.destroy()));
    near.pipe(far).pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  if (target === undefined) await once(server.close(), 'close');
  else onTestFinished(() => void server.close());
  return port;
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
  it('plots a clicked node, changes a property and stops the run, through a forwarded port', async (context) => {
    const port = await listening();
    const { url, printed, ended } = await startViewed(['a.bonsai', '--port', String(port)], { 'a.bonsai': ticking });
    expect(new URL(url).port).toBe(String(port));
    const page = await open(context, `http://localhost:${await listening(port)}/${new URL(url).search}`);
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

    // The second click of a slow double click comes after the run has stopped.
    await page.getByRole('button', { name: 'Stop' }).click();
    await eventually(() => page.getByRole('status').textContent()).toBe('stopped');
    await page.mouse.down();
    await page.mouse.up();
    expect(await page.getByRole('status').textContent()).toBe('stopped');
    await page.getByRole('button', { name: 'Close', exact: true }).click();
    expect((await ended).code).toBe(0);
  });

  it.skipIf(process.platform === 'win32')(
    'outlives a run that fails, and shows the node at fault inside its group',
    async (context) => {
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
    },
  );

  it.skipIf(process.platform === 'win32')('goes with the run at an interrupt', async () => {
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

  it('keeps its plots and pins over a reload, and prints a timestamp whole', async (context) => {
    const source = workflow([op('lab:Given'), withOperand('Add', 'DoubleProperty', 1), writeLine]);
    const { run, view } = await viewed(source, { operators: [given(Types.Double, [1700000011])] });
    await run.start().done;
    const page = await open(context, view.url);
    await nodeNamed(page, 'Given').press('Enter');
    await page.locator('.plot').getByText('Pin').click();
    await nodeNamed(page, 'Add').press('Enter');
    await page.reload();
    await eventually(() => page.locator('.plot .entry b').allTextContents()).toEqual(['1700000011', '1700000012']);
    expect(await page.locator('.plot:has([aria-pressed=true]) h3').allTextContents()).toEqual(['Given']);
  });

  it('rings only the node that failed inside a Condition', async (context) => {
    const test = [
      input,
      withOperand('Add', 'IntProperty', 1),
      withOperand('Divide', 'IntProperty', 0),
      withOperand('Equal', 'IntProperty', 1),
      output,
    ];
    const { run, view } = await viewed(workflow([range(1, 3), nested('rx:Condition', test)]));
    await run.start().done.catch(() => undefined);
    const page = await open(context, view.url);
    await eventually(() => page.locator('[data-state=failed] .label').allTextContents()).toEqual(['Divide']);
  });

  it('shows the values in force, and the properties of each of two groups with one name', async (context) => {
    const trial = (Value: number) => group('Trial', [externalize('Value'), op('IntProperty', { Value })]);
    const source = workflow([trial(1), trial(2), externalize('Period'), op('rx:Timer', { Period: 'PT1S' })], [[2, 3]]);
    const { run, view, frame } = await viewed(source, {}, { properties: { Period: '00:01:30' } });
    run.start();
    const page = await open(context, view.url);
    const captionOf = (name: string) => eventually(() => nodeNamed(page, name).locator('.caption').textContent());
    await captionOf('Timer').toBe('1m 30s');
    expect(await page.locator('input[name=Period]').isDisabled()).toBe(true);
    await nodeNamed(page, 'Trial').last().press('Enter');
    await page.locator('input[name="Trial.Value"]').fill('7');
    await page.keyboard.press('Enter');
    await captionOf('IntProperty').toBe('7');
    expect((await frame({}, '0')).nodes['0/1'].last).toBe('1');
    await page.getByLabel('Search').fill('timer');
    await page.keyboard.press('Enter');
    await eventually(() => page.locator('.given dd').textContent()).toBe('00:01:30');
  });
});

describe("the decoder's view", () => {
  it('refuses what would be lost or fatal, and ends on the summary and the whole run', async (context) => {
    const { url } = await startViewed(['decode.bonsai', '-p', 'Split=0.8', '-p', 'Steps=20,20', '-p', 'Speed=0.3']);
    const page = await open(context, url);
    const plot = page.locator('[data-kind=decoder]');
    await plot.locator('figure').first().waitFor();
    const before = await pixelsOf(plot);
    await eventually(() => pixelsOf(plot)).not.toBe(before);
    expect(await plot.locator('.entries').textContent()).toMatch(/^true.*decoded[\d.-]+, [\d.-]+95% region/);
    expect(await page.locator('input[name=Output]').isDisabled()).toBe(true);
    await page.getByRole('button', { name: '1×' }).click();
    const speed = page.locator('input[name=Speed]');
    await eventually(() => speed.inputValue()).toBe('1');
    await speed.fill('-1');
    await speed.press('Enter');
    await page.getByText('cannot set Speed: it must be at least 0').waitFor();
    await speed.fill('0');
    await speed.press('Enter');

    await eventually(() => page.getByRole('status').textContent()).toBe('completed');
    expect(await page.locator('.summary').textContent()).toMatch(/Median error [\d.]+/);
    expect(await plot.getByText('Whole run').getAttribute('aria-pressed')).toBe('true');
    await plot.getByRole('slider').fill('0');
    await eventually(() => plot.locator('.moment').textContent()).toMatch(/^at 384(\.\d+)? s$/);

    await page.setViewportSize({ width: 900, height: 900 });
    await plot.getByRole('button', { name: /^Unit 3:/ }).click();
    for (const arena of [plot.locator('.map-panel .u-over'), page.locator('dialog .u-over')]) {
      await eventually(() => arena.evaluate((area) => area.clientWidth / area.clientHeight)).toBeCloseTo(1, 1);
    }
    expect(await page.locator('dialog .u-over').evaluate((area) => area.clientWidth)).toBeGreaterThan(400);
  });

  it("shows the true position beside a classifier's states, and the run's warnings", async (context) => {
    const decode = readFileSync(join(projectRoot, 'workflows', 'decode.bonsai'), 'utf8');
    const files = { 'classify.bonsai': decode.replace('>StateSpaceDecoder<', '>HybridStateSpaceClassifier<') };
    const settings = ['Axes=x', 'Estimator=Bonsai', 'Speed=0', 'Split=0.95', 'Output=estimates.npy'];
    const { url } = await startViewed(['classify.bonsai', ...settings.flatMap((each) => ['-p', each])], files);
    const page = await open(context, url);
    const entries = page.locator('[data-kind=decoder] .entries');
    await eventually(() => entries.textContent()).toMatch(/^true[\d.]+decoded.*stationary.*continuous.*fragmented/);
    const states = (await entries.locator('b').allTextContents()).slice(-3).map(Number);
    expect(states[0] + states[1] + states[2]).toBeCloseTo(1, 1);
    await page.locator('.summary .warning', { hasText: 'will hold CSV' }).waitFor();
  });

  it('shows the fields that an online decoder ended with to a page that comes late', async (context) => {
    const file = join(projectRoot, 'examples', 'online-decoding', 'online-decoding.bonsai');
    const { run, view } = await viewed(file, {}, { virtualTime: true, duration: '5s' });
    await run.start().done;
    const page = await open(context, view.url);
    await eventually(() => page.locator('.tiles figure').count()).toBe(40);
  });
});
