import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { print } from './command.js';
import { fromTypeCommand } from './from-type.js';
import { generateCommand } from './generate.js';
import { inferCommand } from './infer.js';
import { operatorsCommand } from './operators.js';
import { validateCommand } from './validate.js';

const COMMANDS = [validateCommand, generateCommand, inferCommand, fromTypeCommand, operatorsCommand];

const HELP = `Usage: shohin schema COMMAND [options]

${COMMANDS.map(({ usage, summary }) => `  ${usage.padEnd(24)}${summary}`).join('\n')}

"shohin schema COMMAND --help" lists a command's options.`;

/** `shohin schema`. Gives the exit code. */
export async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    process.stderr.write(`${HELP}\n`);
    return 2;
  }
  if (['--help', '-h', 'help'].includes(name)) {
    print(HELP);
    return 0;
  }
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (command) return command.run(args);
  const names = COMMANDS.map((candidate) => candidate.name);
  throw new ShohinError('bad-usage', `there is no command "schema ${name}"`, { hint: hintForName(name, names) });
}
