import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { causeOf, ShohinError } from '../../support/errors.js';

const LOOPBACK = '127.0.0.1';
/** With any port, since the browser may be at the other end of a forwarded one. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;
const LARGEST_REQUEST = 1 << 20;
const HEADERS = {
  'cache-control': 'no-store',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'cross-origin-resource-policy': 'same-origin',
};

/** Takes the JSON that was posted to its name, and gives the JSON to answer with. */
type Action = (body: unknown) => unknown;
type Answer = readonly [status: number, type: 'text/html' | 'text/plain' | 'application/json', body: string];

/** Serves one page and its actions, on loopback, to a browser that has the token and is on that page. */
export class PageServer {
  readonly closed: Promise<void>;
  private readonly token = randomBytes(24).toString('base64url');
  private readonly server = createServer((request, response) => void this.respond(request, response));

  constructor(
    private readonly page: () => string,
    private readonly actions: Readonly<Record<string, Action>>,
  ) {
    this.closed = new Promise((resolve) => this.server.once('close', resolve));
  }

  /** Gives the page's address. */
  async listen(port: number): Promise<string> {
    try {
      await once(this.server.listen(port, LOOPBACK), 'listening');
    } catch (cause) {
      throw new ShohinError('cannot-listen', `cannot serve the view on port ${port}: ${causeOf(cause)}`, { cause });
    }
    const { port: given } = this.server.address() as AddressInfo;
    return `http://${LOOPBACK}:${given}/?token=${this.token}`;
  }

  close(): Promise<void> {
    this.server.close();
    this.server.closeAllConnections();
    return this.closed;
  }

  private async respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [status, type, body] = await this.answer(request).catch((error: unknown): Answer => {
      const hint = error instanceof ShohinError && error.hint !== undefined ? ` (${error.hint})` : '';
      return [
        error instanceof ShohinError || error instanceof SyntaxError ? 400 : 500,
        'text/plain',
        causeOf(error) + hint,
      ];
    });
    response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(body);
  }

  private async answer(request: IncomingMessage): Promise<Answer> {
    const { host = '', origin } = request.headers;
    // Another site's name can be pointed at loopback, but then the browser says so in Host.
    if (!OWN_HOST.test(host)) return [403, 'text/plain', 'this is served only as 127.0.0.1 or localhost'];
    if (origin !== undefined && origin !== `http://${host}`) return [403, 'text/plain', 'other sites may not use this'];
    const [, path, query] = /^([^?]*)\??(.*)$/s.exec(request.url ?? '')!;
    if (!this.isToken(new URLSearchParams(query).get('token') ?? '')) {
      return [403, 'text/plain', 'open the whole address that was printed, with its token'];
    }
    if (request.method === 'GET' && path === '/') return [200, 'text/html', this.page()];
    const name = path.slice(1);
    if (request.method !== 'POST' || !Object.hasOwn(this.actions, name))
      return [404, 'text/plain', 'there is no such page'];
    const body = await readBody(request);
    if (body === undefined) return [413, 'text/plain', `the request is over the limit of ${LARGEST_REQUEST} bytes`];
    return [200, 'application/json', JSON.stringify(this.actions[name](JSON.parse(body || '{}')) ?? {})];
  }

  private isToken(text: string): boolean {
    const [given, token] = [Buffer.from(text), Buffer.from(this.token)];
    return given.length === token.length && timingSafeEqual(given, token);
  }
}

/** Undefined if it is too large. */
async function readBody(request: IncomingMessage): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) <= LARGEST_REQUEST) chunks.push(chunk);
  }
  return size > LARGEST_REQUEST ? undefined : Buffer.concat(chunks).toString();
}
