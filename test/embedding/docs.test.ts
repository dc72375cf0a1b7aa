import { execFile } from 'node:child_process';
import { cpSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { snippetsOf } from '../extensions/snippets.js';
import { projectRoot } from '../support/requirements.js';
import { linkFolder, scratch } from '../support/scratch.js';
import { output } from '../support/workflows.js';
import { rig, timer } from '../testing/rig.js';

it.for(['embedding.md', 'testing.md', 'harp.md'])(
  'the snippets of %s run as one program, and print what they say',
  async (page, context) => {
    const program = snippetsOf(page)
      .filter(({ language }) => language === 'js')
      .map(({ code }) => code)
      .join('\n');
    const cwd = scratch({ 'page.mjs': program, 'ticks.bonsai': rig([timer('PT1S', 'PT1S'), output]) });
    for (const example of ['go-no-go', 'harp-rig'])
      cpSync(join(projectRoot, 'examples', example), cwd, { recursive: true });
    mkdirSync(join(cwd, 'node_modules'));
    linkFolder(context, projectRoot, join(cwd, 'node_modules/shohin'));
    linkFolder(context, join(projectRoot, 'node_modules/vitest'), join(cwd, 'node_modules/vitest'));
    const { stdout } = await promisify(execFile)(process.execPath, ['page.mjs'], { cwd, env: { NO_COLOR: '1' } });
    expect(stdout).toBe([...program.matchAll(/\/\/ prints (.*\n)/g)].map(([, line]) => line).join(''));
  },
);
