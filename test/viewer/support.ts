import { once } from 'node:events';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { defineOperator, loadWorkflow, viewRun, type LoadOptions, type RunOptions, type Type } from 'shohin';
import { from } from 'rxjs';
import { onTestFinished } from 'vitest';
import { readDiagram } from '../../src/viewer/diagram/read-diagram.js';
import type { Frame } from '../../src/viewer/protocol.js';
import { nested, type Edge } from '../support/workflows.js';

export const HOSTILE = `</script><img src=x onerror="document.title='ran'">&amp;`;

export const group = (Name: string, nodes: string[], edges?: Edge[]) => nested('GroupWorkflow', nodes, edges, { Name });

export const disabled = (node: string) =>
  `<Expression xsi:type="Disable">${node.replace(/^<Expression/, '<Builder').replace(/Expression>$/, 'Builder>')}</Expression>`;

export const read = (text: string) => readDiagram(text, { extensions: false });

/** The operator `lab:Given`, which gives these values and completes. */
export const given = (output: Type, values: unknown[]) =>
  defineOperator({ name: 'Given', summary: '', inputs: 0, output, create: () => from(values) });

/** Gets the address, or posts the body to it. Node's `fetch` cannot connect under Wine 8. */
export async function ask(url: string | URL, body?: string) {
  const [answer] = await once(request(url, { method: body === undefined ? 'GET' : 'POST' }).end(body), 'response');
  return new Response(await buffer(answer), { status: answer.statusCode });
}

/** A run that has not started, with a view that closes when the test ends. */
export async function viewed(source: string, load: LoadOptions = {}, options: RunOptions = {}) {
  const run = (await loadWorkflow(source, load)).createRun({ stdout: () => undefined, ...options });
  const view = await viewRun(run);
  onTestFinished(async () => void (await Promise.all([run.stop(), view.close()])));
  const url = new URL(view.url);
  const post = (action: string, body: unknown = {}) =>
    ask(`${url.origin}/${action}${url.search}`, JSON.stringify(body));
  const frame = async (plots = {}, group = '') => (await (await post('frame', { group, plots })).json()) as Frame;
  return { run, view, url, post, frame };
}
