import type { ParseArgsConfig } from 'node:util';
import type { JsonSchema } from '../../schema/index.js';
import { ShohinError } from '../../support/errors.js';
import { isSameFile } from '../../support/file-identity.js';
import { writeWholeFile } from '../../support/whole-file.js';
import { EXIT, parseOptions, usageError } from '../command.js';
import type { Terminal } from '../terminal.js';

type Options = NonNullable<ParseArgsConfig['options']>;
type Values<Given extends Options> = {
  [Name in keyof Given]?: Given[Name]['type'] extends 'string' ? string : boolean;
};

export interface Command {
  readonly name: string;
  readonly usage: string;
  readonly summary: string;
  /** Gives the exit code. */
  run(args: string[], terminal: Terminal): Promise<number>;
}

interface Definition<Given extends Options> {
  readonly name: string;
  /** As the help shows them. The last may end in `…`. */
  readonly operands: readonly string[];
  readonly summary: string;
  readonly help: string;
  readonly options: Given;
  run(operands: string[], values: Values<Given>, terminal: Terminal): Promise<number>;
}

export const REMOTE_OPTION = { 'allow-remote': { type: 'boolean' } } as const;
export const OUTPUT_OPTION = { output: { type: 'string', short: 'o' } } as const;

export const SCHEMA_HELP = `  --allow-remote     fetch schemas that are named by URL (at most 10 s and 8 MB each)

SCHEMA is a JSON or YAML file, a Swagger 2 or OpenAPI 3 document, or a URL.
SCHEMA#Name picks one of its definitions.`;

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

/** To standard output, or else to a file that is none of the inputs. */
export function emitSchema(
  schema: JsonSchema,
  output: string | undefined,
  inputs: readonly string[],
  terminal: Terminal,
): void {
  if (output === undefined) return terminal.write(jsonText(schema));
  if (inputs.some((input) => isSameFile(input, output))) {
    throw new ShohinError('usage', 'the output would overwrite an input', { file: output });
  }
  writeWholeFile(output, jsonText(schema));
}

export function defineCommand<const Given extends Options>(definition: Definition<Given>): Command {
  const { name, operands, summary, help } = definition;
  const usage = `${name} ${operands.join(' ')}`;
  const hint = `usage: shohin schema ${usage} [options]`;
  const run = async (args: string[], terminal: Terminal): Promise<number> => {
    const options: Options = { ...definition.options, help: { type: 'boolean', short: 'h' } };
    const { positionals, values } = parseOptions(args, options);
    if (values.help) {
      terminal.write(`${hint}\n\n${summary}\n\n${help}\n`);
      return EXIT.ok;
    }
    const [missing, extra] = [operands[positionals.length], positionals[operands.length]];
    if (missing !== undefined) throw usageError(`${missing.replace('…', '')} is missing`, hint);
    if (extra !== undefined && !usage.endsWith('…')) throw usageError(`${extra} is one argument too many`, hint);
    return definition.run(positionals, values as Values<Given>, terminal);
  };
  return { name, usage, summary, run };
}
