import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../support/package-folder.js';
import { escapeText } from './drawing/markup.js';
import type { PageData } from './protocol.js';

const built = (name: string): string => readFileSync(join(packageFolder(), 'dist', 'viewer', name), 'utf8');
const allowed = (code: string): string => `'sha256-${createHash('sha256').update(code).digest('base64')}'`;

/** One file with its script, style and data inside. Its policy lets nothing else load or run. */
export function pageHtml(data: PageData): string {
  const [script, style] = [built('page.js'), built('page.css')];
  const policy = [
    "default-src 'none'",
    `script-src ${allowed(script)}`,
    `style-src ${allowed(style)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    ...(data.live === undefined ? [] : ["connect-src 'self'"]),
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeText(data.title)}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
<body>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}
