import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { ShohinError } from '../support/errors.js';
import { absolutePath, shownPath } from '../support/paths.js';
import { printable } from '../support/problem.js';
import { writeWholeFile } from '../support/whole-file.js';
import { firstTest } from '../testing/first-test.js';
import { EXIT, parseAssignments, parseOptions, usageError } from './command.js';
import type { Terminal } from './terminal.js';

const USAGE = `\
usage: shohin test init FILE [-o NAME.test.js] [-p Name=Value]… [--no-env]

Writes a first vitest file for a workflow, and lists what a test can drive. To learn that, it runs the workflow for five
seconds of virtual time, with stand-ins for hardware, ports and programs, and its files in a temporary folder.

  -o, --output FILE           where to write it; by default, beside the workflow
  -p, --property Name=Value   a property for the test to start with
  --no-env                    ignore any .bonsai environment, now and in the test
`;

const OPTIONS = {
  output: { type: 'string', short: 'o' },
  property: { type: 'string', short: 'p', multiple: true },
  'no-env': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

export async function main(args: string[], terminal: Terminal): Promise<number> {
  const { values, positionals } = parseOptions(args, OPTIONS);
  if (values.help) return (terminal.write(USAGE), EXIT.ok);
  const [action, given, ...more] = positionals;
  if (action !== 'init' || given === undefined || more.length > 0) {
    throw usageError('write shohin test init FILE', 'the tests themselves are run by npx vitest run');
  }
  const file = absolutePath('.', given);
  const output = absolutePath('.', values.output ?? join(dirname(file), `${basename(file, extname(file))}.test.js`));
  if (existsSync(output)) {
    throw new ShohinError('unwritable-file', 'it exists, and is left as it is', {
      file: shownPath(output),
      hint: 'name another file with -o',
    });
  }
  const properties = parseAssignments('-p', values.property);
  const { code, listing, failure } = await firstTest(shownPath(file), output, {
    ...(Object.keys(properties).length > 0 && { properties }),
    ...(values['no-env'] && { environment: false }),
  });
  writeWholeFile(output, code);
  terminal.write(listing.map((line) => `${printable(line)}\n`).join(''));
  if (failure !== undefined) terminal.log(`warning: it builds, but does not last five seconds: ${failure}`);
  terminal.log(
    `Wrote ${shownPath(output)}. With vitest and shohin installed in the project, run it with npx vitest run.`,
  );
  return EXIT.ok;
}
