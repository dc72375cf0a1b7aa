import { createValidator } from '../../schema/index.js';
import type { ValidationError, Validator } from '../../schema/index.js';
import { DRAFTS } from '../../schema/source/dialect.js';
import { placePrefix, ShohinError } from '../../support/errors.js';
import { describeError, EXIT, usageError } from '../command.js';
import type { Terminal } from '../terminal.js';
import { defineCommand, jsonText, REMOTE_OPTION, SCHEMA_HELP } from './command.js';

interface Result {
  readonly file: string;
  readonly valid: boolean;
  readonly errors: readonly ValidationError[];
  /** Why the file could not be read. */
  readonly unusable?: Pick<ShohinError, 'code' | 'message' | 'line' | 'column' | 'hint'>;
}

function resultFor(validator: Validator, file: string): Result {
  try {
    const errors = validator.validateFile(file);
    return { file, valid: errors.length === 0, errors };
  } catch (error) {
    if (!(error instanceof ShohinError) || error.code === 'bad-schema') throw error;
    const { code, message, line, column, hint } = error;
    return { file, valid: false, errors: [], unusable: { code, message, line, column, hint } };
  }
}

function linesOf(errors: readonly ValidationError[], file: string, margin: string = ''): string[] {
  return errors.flatMap(({ line, column, path, kind, message, causes }) => [
    // A key may hold a line break or a terminal's escape.
    `${margin}${placePrefix({ file, line, column })}${JSON.stringify(path).slice(1, -1)}: ${kind}: ${message}`,
    ...linesOf(causes, file, `${margin}  `),
  ]);
}

function report({ file, valid, errors, unusable }: Result, terminal: Terminal): void {
  if (unusable)
    terminal.log(describeError('shohin', new ShohinError(unusable.code, unusable.message, { ...unusable, file })));
  else terminal.write(`${valid ? `${file}: valid` : linesOf(errors, file).join('\n')}\n`);
}

export const validateCommand = defineCommand({
  name: 'validate',
  operands: ['SCHEMA', 'DATA…'],
  summary: 'Checks JSON or YAML files against a schema.',
  help: `  --json             print the results as JSON
  --draft DRAFT      for a schema with no $schema: ${DRAFTS.join(', ')} (the default)
  --no-formats       do not check "format"
${SCHEMA_HELP}

Exit code: 0 if every file is valid, 1 if one is invalid, 2 if the schema or a file cannot be used.`,
  options: {
    json: { type: 'boolean' },
    draft: { type: 'string' },
    'no-formats': { type: 'boolean' },
    ...REMOTE_OPTION,
  },
  async run([schema, ...files], values, terminal) {
    const draft = DRAFTS.find((known) => known === values.draft?.replace(/^(draft-?)?0?/, ''));
    if (values.draft !== undefined && !draft) {
      throw usageError(`there is no draft ${values.draft}`, `there are ${DRAFTS.join(', ')}`);
    }
    const validator = await createValidator(schema, {
      draft,
      formats: !values['no-formats'],
      allowRemote: values['allow-remote'],
    });
    if (validator.checksNothing) {
      terminal.log(`${schema}: warning: this schema checks nothing, so any data passes`);
      terminal.log('  hint: the schema comes before the data, and SCHEMA#Name picks one of its definitions');
    }
    const results = files.map((file) => resultFor(validator, file));
    if (values.json) terminal.write(jsonText(results));
    else for (const result of results) report(result, terminal);
    if (results.some(({ unusable }) => unusable)) return EXIT.refused;
    return results.every(({ valid }) => valid) ? EXIT.ok : EXIT.failed;
  },
});
