import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { describe, expect, it, type TestContext } from 'vitest';
import { runCommand } from '../support/command.js';
import { readDiagram } from '../../src/viewer/diagram/read-diagram.js';
import { pageHtml } from '../../src/viewer/page-html.js';
import { needsShared } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { externalize, include, nested, node, op, range, workflow } from '../support/workflows.js';
import { eventually, nodeNamed, open } from './browser.js';
import { group, HOSTILE } from './support.js';

async function openFile(context: TestContext, file: string) {
  const html = join(scratch({}), 'a.html');
  writeFileSync(
    html,
    pageHtml({ title: 'a', diagram: await readDiagram(file, { environment: false, extensions: false }) }),
  );
  return open(context, pathToFileURL(html).href);
}

const openWorkflow = (context: TestContext, text: string, others = {}) =>
  openFile(context, join(scratch({ 'a.bonsai': text, ...others }), 'a.bonsai'));
const trailOf = (page: Page) => page.locator('.trail a').allTextContents();
const labelOf = (page: Page, selector: string) => page.locator(selector).getAttribute('aria-label');
const positionOf = (page: Page) =>
  page.locator('.canvas').evaluate((canvas) => [canvas.scrollLeft, canvas.scrollTop, canvas.scrollWidth]);

describe('the page of shohin graph', () => {
  it("links each difference to its node, and lists the chosen group's own", async (context) => {
    const version = (name: string, count: number) => workflow([group(name, [group(HOSTILE, [range(0, count)])])]);
    const cwd = scratch({ 'a.bonsai': version('Block', 4), 'old.bonsai': version('Trial', 3) });
    const args = ['graph', 'a.bonsai', '--against', 'old.bonsai', '--group', 'Block', '-o', 'a.html'];
    await runCommand('shohin', args, { cwd });
    const page = await open(context, pathToFileURL(join(cwd, 'a.html')).href);
    const links = page.locator('.differences a');
    expect(await links.first().textContent()).toContain('Name: Trial → Block');
    await links.last().click();
    expect(await trailOf(page)).toEqual(['Workflow', 'Block', HOSTILE]);
    expect(await page.locator('.details').textContent()).toContain('Count: 3 → 4');
    await page.goBack();
    await nodeNamed(page, HOSTILE).waitFor();
    expect([await page.title(), await page.locator('img').count()]).toEqual(['a.bonsai', 0]);
  });

  it('finds nodes by name, operator and value, in groups and includes', async (context) => {
    const page = await openWorkflow(context, workflow([group('Trial', [include('Valve')]), op('rx:Timer')], []), {
      'Valve.bonsai': workflow([op('StringProperty', { Value: 'Timer for COM7' }), group('GiveReward', [])]),
    });
    const found = async (query: string) => {
      await page.getByLabel('Search').fill(query);
      return page.locator('.results b').allTextContents();
    };
    expect(await found('timer')).toEqual(['Timer', 'StringProperty']);
    expect(await found('string com7')).toEqual(['StringProperty']);
    expect(await found('nothing')).toEqual([]);
    await nodeNamed(page, 'Timer').press('/');
    await page.keyboard.type('givere');
    await page.keyboard.press('Enter');
    expect([await trailOf(page), await labelOf(page, '.selected')]).toEqual([
      ['Workflow', 'Trial', 'Valve'],
      'GiveReward',
    ]);
  });

  it('links a subject to the declaration, writers and readers of its own scope', async (context) => {
    const [declare, read, write] = ['rx:PublishSubject<sys:Int32>', 'SubscribeSubject', 'MulticastSubject'].map(
      (type) => node(type, { Name: 'Lick' }),
    );
    const scope = (Name: string, nodes: string[]) => nested('rx:Defer', nodes, [], { Name });
    const nodes = [
      group('Setup', [range(0, 1), declare]),
      scope('Own', [declare, read]),
      scope('Outer', [read, write]),
      read,
    ];
    const page = await openWorkflow(context, workflow([...nodes, include('Listen', { Name: 'Lick' })], []), {
      'Listen.bonsai': workflow([externalize('Name'), node('SubscribeSubject', { Name: 'Other' })]),
    });
    const ways = (part: string) =>
      page
        .getByLabel(part)
        .locator('a')
        .evaluateAll((links) => links.map((link) => link.firstChild!.textContent));
    await nodeNamed(page, 'Lick').press('Enter');
    expect([await ways('Declared'), await ways('Writers'), await ways('Readers')]).toEqual([
      ['Setup'],
      ['Setup', 'Outer'],
      ['Outer', 'top level', 'Listen'],
    ]);
    await page.getByLabel('Declared').locator('a').press('Enter');
    expect([await trailOf(page), await labelOf(page, ':focus')]).toEqual([['Workflow', 'Setup'], 'Lick']);
  });

  it('pans at a drag from a group, and Back returns to that place with the group marked', async (context) => {
    const groups = Array.from({ length: 30 }, (_, at) => group(`G${at}`, [range(0, at)]));
    const page = await openWorkflow(context, workflow(groups));
    await page.getByLabel('Zoom in').click();
    const { x, y } = (await nodeNamed(page, 'G5').locator('.disc').boundingBox())!;
    const [before] = await positionOf(page);
    await page.mouse.move(x + 10, y + 25);
    await page.mouse.down();
    await page.mouse.move(x - 190, y + 25, { steps: 4 });
    await page.mouse.up();
    const position = await positionOf(page);
    expect([await trailOf(page), position[0] - before]).toEqual([['Workflow'], 200]);

    await nodeNamed(page, 'G5').press('Enter');
    expect(await labelOf(page, ':focus')).toBe('Range');
    await page.goBack();
    expect([await labelOf(page, '.left'), await labelOf(page, ':focus')]).toEqual(['G5', 'G5']);
    expect(await positionOf(page)).toEqual(position);
    await page.reload();
    await eventually(() => positionOf(page)).toEqual(position);
  });

  it('keeps the near end of a long breadcrumb in view', async (context) => {
    let inner = range(0, 1);
    for (let depth = 25; depth > 0; depth--) inner = group(`AGroupWithALongName${depth}`, [inner]);
    const page = await openWorkflow(context, workflow([inner]));
    await page.getByLabel('Search').fill('Range');
    await page.keyboard.press('Enter');
    const isWhole = await page.getByRole('link', { name: 'AGroupWithALongName25', exact: true }).evaluate((link) => {
      const [own, trail] = [link, link.parentElement!].map((element) => element.getBoundingClientRect());
      return own.left >= trail.left && own.right <= trail.right + 1 && link.scrollWidth <= link.clientWidth;
    });
    expect(isWhole).toBe(true);
  });

  it("answers a search of a lab's rig within the keystroke", async (context) => {
    const rig = needsShared(context, 'corpus', 'AllenNeuralDynamics+Aind.Behavior.VrForaging', 'src', 'main.bonsai');
    const page = await openFile(context, rig);
    const first = await page.getByLabel('Search').evaluate((input: HTMLInputElement) => {
      input.value = 'GiveReward';
      input.dispatchEvent(new Event('input'));
      return document.querySelector('.results b')?.textContent;
    });
    expect(first).toBe('GiveReward');
  });
});
