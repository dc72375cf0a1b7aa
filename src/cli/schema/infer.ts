import { inferFromFiles } from '../../schema/index.js';
import { stemOf, typeNameOf } from '../../schema/model/names.js';
import { EXIT } from '../command.js';
import { defineCommand, emitSchema, OUTPUT_OPTION } from './command.js';

export const inferCommand = defineCommand({
  name: 'infer',
  operands: ['SAMPLE…'],
  summary: 'Makes a schema that fits sample JSON or YAML files.',
  help: `  -o, --output FILE  write the schema there; without it, print it
  --title NAME       the name of the root class; by default, after the first sample

A key is required if every sample has it.`,
  options: { ...OUTPUT_OPTION, title: { type: 'string' } },
  async run(samples, { output, title = typeNameOf(stemOf(samples[0]).replaceAll('.', ' ')) }, terminal) {
    emitSchema(inferFromFiles(samples, { title }), output, samples, terminal);
    return EXIT.ok;
  },
});
