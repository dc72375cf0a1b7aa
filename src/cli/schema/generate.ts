import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_DOCUMENT_BYTES } from '../../schema/data/document.js';
import { GENERATED_MARK } from '../../schema/generate/code-text.js';
import { generate } from '../../schema/index.js';
import type { GenerateOptions } from '../../schema/index.js';
import { ShohinError } from '../../support/errors.js';
import { readBytes } from '../../support/text-file.js';
import { writeWholeFile } from '../../support/whole-file.js';
import { EXIT } from '../command.js';
import { defineCommand, OUTPUT_OPTION, REMOTE_OPTION, SCHEMA_HELP } from './command.js';

export const generateCommand = defineCommand({
  name: 'generate',
  operands: ['SCHEMA'],
  summary: "Writes TypeScript or C# for a schema's types.",
  help: `  -o, --output DIR   write a file there, named after the namespace; without it, print the code
  --namespace N      the namespace; by default none for TypeScript, and the schema's file name for C#
  --language L       typescript (the default) or csharp
  --style S          for TypeScript: interfaces (the default), or classes with fromJS and toJSON
${SCHEMA_HELP}`,
  options: {
    ...OUTPUT_OPTION,
    namespace: { type: 'string' },
    language: { type: 'string' },
    style: { type: 'string' },
    ...REMOTE_OPTION,
  },
  async run([schema], { output, namespace, language, style, 'allow-remote': allowRemote }, terminal) {
    const { fileName, code } = await generate(schema, { namespace, language, style, allowRemote } as GenerateOptions);
    if (output === undefined) {
      terminal.write(code);
      return EXIT.ok;
    }
    const file = join(output, fileName);
    if (existsSync(file) && !readBytes(file, MAX_DOCUMENT_BYTES).includes(GENERATED_MARK)) {
      const hint = 'choose another --output or --namespace';
      throw new ShohinError('unwritable-file', 'the file is there already, and shohin did not write it', {
        file,
        hint,
      });
    }
    writeWholeFile(file, code);
    terminal.log(`wrote ${file}`);
    return EXIT.ok;
  },
});
