// Times each everyday job, as a whole process, beside an earlier commit. It fails if one is more than a tenth slower.
// usage: npm run bench -- commands [--commit REVISION]
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { earlierBuild, earlierCommit, projectRoot } from '../support/earlier-build.mjs';
import { inTurns, secondsOf } from '../support/turns.mjs';

const SLOWEST = 1.1;

const command =
  (name, ...args) =>
  (root) => [join(root, 'dist', `${name}.js`), ...args];
const program = (entry, body) => (root) => {
  const module = JSON.stringify(pathToFileURL(join(root, 'dist', `${entry}.js`)));
  return ['--input-type=module', '-e', `const shohin = await import(${module}); ${body}`];
};

const JOBS = {
  'start a small workflow': command('run-workflow', 'engine/start.bonsai'),
  'start a large one': command('run-workflow', 'engine/large.bonsai'),
  'check a large one': command('shohin', 'check', 'engine/large.bonsai'),
  'check a rig with a schema': command('shohin', 'check', 'examples/pydantic-rig'),
  'draw a rig': command('shohin', 'graph', 'examples/go-no-go/rig.bonsai', '-o', 'rig.svg'),
  'decode the sample recording': command('run-workflow', 'decode.bonsai', '-p', 'Method=KernelCompression'),
  '10,000 embedded runs': program(
    'index',
    `const workflow = await shohin.loadWorkflow('embedding/session.bonsai');
    for (let count = 0; count < 10000; count++) await workflow.createRun().start().stop();`,
  ),
  'test 20,000 trials': program(
    'testing',
    `const task = await shohin.testWorkflow('examples/go-no-go/go-no-go.bonsai');
    for (let trial = 0; trial < 20000; trial++) (task.push('Cue', true), task.advance('6s'));`,
  ),
};

const earlier = earlierBuild();
const cwd = mkdtempSync(join(tmpdir(), 'shohin-bench-'));
try {
  // The earlier commit's files, which both can run.
  cpSync(join(earlier, 'bench'), cwd, { recursive: true });
  cpSync(join(earlier, 'examples'), join(cwd, 'examples'), { recursive: true });
  const rows = {};
  for (const [name, argsFor] of Object.entries(JOBS)) {
    const side = (root) => () => secondsOf(argsFor(root), { cwd });
    const { now, before } = await inTurns({ now: side(projectRoot), before: side(earlier) });
    rows[name] = {
      seconds: +now.toFixed(3),
      [earlierCommit]: +before.toFixed(3),
      'time ratio': +(now / before).toFixed(2),
    };
    if (now / before > SLOWEST) process.exitCode = 1;
  }
  console.table(rows);
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
