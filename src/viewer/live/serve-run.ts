import type { Run } from '../../api/run.js';
import { ShohinError } from '../../support/errors.js';
import type { RunView, ViewOptions } from '../index.js';
import { pageHtml } from '../page-html.js';
import type { FrameRequest, PropertyChange, ScrubRequest } from '../protocol.js';
import { Monitor } from './monitor.js';
import { PageServer } from './server.js';

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isFrameRequest = (body: unknown): body is FrameRequest =>
  isObject(body) &&
  typeof body.group === 'string' &&
  isObject(body.plots) &&
  Object.values(body.plots).every(Number.isSafeInteger);
const isPropertyChange = (body: unknown): body is PropertyChange =>
  isObject(body) && typeof body.name === 'string' && typeof body.value === 'string';
const isScrubRequest = (body: unknown): body is ScrubRequest =>
  isObject(body) &&
  typeof body.node === 'string' &&
  Number.isSafeInteger(body.row) &&
  (body.span === undefined ||
    (Array.isArray(body.span) && body.span.length === 2 && body.span.every(Number.isSafeInteger)));

function expect<Body>(body: unknown, isValid: (body: unknown) => body is Body): Body {
  if (isValid(body)) return body;
  throw new ShohinError('bad-request', 'the request is not one that the page makes');
}

export async function serveRun(run: Run, { port = 0 }: ViewOptions): Promise<RunView> {
  let monitor: Monitor;
  let page: string | undefined;
  const server: PageServer = new PageServer(() => (page ??= pageHtml(monitor.pageData())), {
    frame: (body) => monitor.frame(expect(body, isFrameRequest)),
    property: (body) => monitor.change(expect(body, isPropertyChange)),
    scrub: (body) => monitor.scrub(expect(body, isScrubRequest)),
    stop: () => run.execution.end('stopped'),
    close: () => void setImmediate(() => server.close()),
  });
  const url = await server.listen(port);
  try {
    monitor = new Monitor(run);
  } catch (error) {
    await server.close();
    throw error;
  }
  const closed = server.closed.then(() => monitor.detach());
  return { url, closed, close: () => server.close().then(() => closed) };
}
