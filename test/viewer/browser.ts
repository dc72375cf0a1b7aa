import { chromium, type Browser, type Locator, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished, type TestContext } from 'vitest';
import { needsProgram } from '../support/requirements.js';

const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

export const eventually = <Value>(read: () => Value) => expect.poll(read, { timeout: 30_000 });
export const nodeNamed = (page: Page, name: string) =>
  page.locator('.canvas').getByRole('button', { name, exact: true });
export const pixelsOf = (plot: Locator) =>
  plot
    .locator('canvas')
    .first()
    .evaluate((canvas) => canvas.toDataURL());

/** The test fails if the page throws, breaks its own policy, or asks for anything from elsewhere. */
export async function open(context: TestContext, url: string) {
  const executablePath = needsProgram(context, 'chromium');
  const page = await (await (browser ??= chromium.launch({ executablePath, args: FLAGS }))).newPage();
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => void (/Content.Security/.test(message.text()) && faults.push(message.text())));
  page.on('request', (sent) => void (new URL(sent.url()).host === new URL(url).host || faults.push(sent.url())));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}
