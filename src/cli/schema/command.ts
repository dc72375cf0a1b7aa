import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { ParseArgsConfig } from 'node:util';
import type { JsonSchema } from '../../schema/index.js';
import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { writeWholeFile } from '../../support/whole-file.js';

type Options = NonNullable<ParseArgsConfig['options']>;
type Values<Given extends Options> = {
  [Name in keyof Given]?: Given[Name]['type'] extends 'string' ? string : boolean;
};

export interface Command {
  readonly name: string;
  readonly usage: string;
  readonly summary: string;
  /** Gives the exit code. */
  run(args: string[]): Promise<number>;
}

interface Definition<Given extends Options> {
  readonly name: string;
  /** As the help shows them. The last may end in `…`. */
  readonly operands: readonly string[];
  readonly summary: string;
  readonly help: string;
  readonly options: Given;
  run(operands: string[], values: Values<Given>): Promise<number>;
}

export const REMOTE_OPTION = { 'allow-remote': { type: 'boolean' } } as const;
export const OUTPUT_OPTION = { output: { type: 'string', short: 'o' } } as const;

export const SCHEMA_HELP = `  --allow-remote     fetch schemas that are named by URL (at most 10 s and 8 MB each)

SCHEMA is a JSON or YAML file, a Swagger 2 or OpenAPI 3 document, or a URL.
SCHEMA#Name picks one of its definitions.`;

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** To standard output, or else to a file that is none of the inputs. */
export function emitSchema(schema: JsonSchema, output: string | undefined, inputs: readonly string[]): void {
  const text = JSON.stringify(schema, undefined, 2);
  if (output === undefined) return print(text);
  if (inputs.some((input) => resolve(input) === resolve(output))) {
    throw new ShohinError('bad-usage', 'the output would overwrite an input', { file: output });
  }
  writeWholeFile(output, `${text}\n`);
}

export function defineCommand<const Given extends Options>(definition: Definition<Given>): Command {
  const { name, operands, summary, help } = definition;
  const usage = `${name} ${operands.join(' ')}`;
  const options = { ...definition.options, help: { type: 'boolean', short: 'h' } } satisfies Options;
  const misuse = (message: string, hint: string = `usage: shohin schema ${usage} [options]; see --help`): ShohinError =>
    new ShohinError('bad-usage', message, { hint });

  const parse = (args: string[]): { positionals: string[]; values: Values<Given> & { help?: boolean } } => {
    const { positionals, values, tokens } = parseArgs({
      args,
      options,
      allowPositionals: true,
      strict: false,
      tokens: true,
    });
    for (const token of tokens.filter((candidate) => candidate.kind === 'option')) {
      const flags = Object.keys(options).map((option) => `--${option}`);
      if (!Object.hasOwn(options, token.name))
        throw misuse(`there is no option ${token.rawName}`, hintForName(token.rawName, flags));
      const needsValue = options[token.name].type === 'string';
      if (needsValue && (!token.value || token.value.startsWith('--'))) throw misuse(`${token.rawName} needs a value`);
      if (!needsValue && token.value !== undefined) throw misuse(`${token.rawName} takes no value`);
    }
    return { positionals, values: values as Values<Given> };
  };

  const run = async (args: string[]): Promise<number> => {
    const { positionals, values } = parse(args);
    if (values.help) {
      print(`Usage: shohin schema ${usage} [options]\n\n${summary}\n\n${help}`);
      return 0;
    }
    if (positionals.length < operands.length)
      throw misuse(`${operands[positionals.length].replace('…', '')} is missing`);
    if (positionals.length > operands.length && !usage.endsWith('…'))
      throw misuse(`${positionals[operands.length]} is one argument too many`);
    return definition.run(positionals, values);
  };
  return { name, usage, summary, run };
}
