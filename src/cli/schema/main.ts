import { hintForName } from '../../support/nearest.js';
import { EXIT, usageError } from '../command.js';
import type { Terminal } from '../terminal.js';
import { fromTypeCommand } from './from-type.js';
import { generateCommand } from './generate.js';
import { inferCommand } from './infer.js';
import { operatorsCommand } from './operators.js';
import { validateCommand } from './validate.js';

const COMMANDS = [validateCommand, generateCommand, inferCommand, fromTypeCommand, operatorsCommand];

const HELP = `usage: shohin schema COMMAND [options]

${COMMANDS.map(({ usage, summary }) => `  ${usage.padEnd(24)}${summary}`).join('\n')}

"shohin schema COMMAND --help" lists a command's options.`;

/** `shohin schema`. Gives the exit code. */
export async function main([name, ...args]: string[], terminal: Terminal): Promise<number> {
  if (name === undefined) {
    terminal.log(HELP);
    return EXIT.refused;
  }
  if (['--help', '-h', 'help'].includes(name)) {
    terminal.write(`${HELP}\n`);
    return EXIT.ok;
  }
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (command) return command.run(args, terminal);
  const names = COMMANDS.map((candidate) => candidate.name);
  throw usageError(`there is no command "schema ${name}"`, hintForName(name, names));
}
