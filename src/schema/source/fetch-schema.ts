import { causeOf, ShohinError } from '../../support/errors.js';
import { decodeText, MEGABYTE } from '../../support/text-file.js';
import { SourceText } from '../data/document.js';

const MAX_REMOTE_BYTES = 8 * MEGABYTE;

async function bodyOf(response: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_REMOTE_BYTES) throw new Error(`it is larger than the limit of ${MAX_REMOTE_BYTES / MEGABYTE} MB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The text at a URL, and the address that it came from after redirects. */
export async function fetchSchema(url: URL, timeoutMs: number): Promise<{ url: URL; source: SourceText }> {
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    const response = await fetch(url, { signal, headers: { accept: 'application/json, application/yaml, */*' } });
    if (!response.ok) {
      await response.body?.cancel();
      throw new Error(`the server answered ${response.status}`);
    }
    const text = decodeText(await bodyOf(response), url.href);
    return { url: new URL(response.url), source: new SourceText(text, url.href) };
  } catch (cause) {
    const reason = signal.aborted
      ? `it took longer than the limit of ${timeoutMs / 1000} s`
      : causeOf((cause as Error).cause ?? cause);
    throw new ShohinError('remote-schema', `cannot fetch the schema: ${reason}`, { file: url.href, cause });
  }
}
