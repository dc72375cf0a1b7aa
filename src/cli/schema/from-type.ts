import { fromType } from '../../schema/index.js';
import { EXIT } from '../command.js';
import { defineCommand, emitSchema, OUTPUT_OPTION } from './command.js';

export const fromTypeCommand = defineCommand({
  name: 'from-type',
  operands: ['FILE.ts', 'TYPE'],
  summary: 'Makes a schema from a TypeScript type and its JSDoc annotations.',
  help: `  -o, --output FILE  write the schema there; without it, print it

It needs the package ts-json-schema-generator, in your project or beside shohin.`,
  options: OUTPUT_OPTION,
  async run([file, type], { output }, terminal) {
    emitSchema(await fromType(file, type), output, [file], terminal);
    return EXIT.ok;
  },
});
