import { defineOperator, property } from '../../src/compiler/index.js';
import { flow, just, map } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { Types, unit } from '../../src/dotnet/index.js';
import { NAMED } from '../kit/named.js';

export const WorkflowInput = defineOperator({
  name: 'WorkflowInput',
  summary: 'Gives one of the inputs of the workflow that it is in.',
  properties: { Name: property(Types.String, 'Source1', 'Which input: Source1, Source2 and so on.') },
  inputs: 0,
  role: { kind: 'input', nameProperty: 'Name' },
  // This is for when the workflow has no such input.
  build: (node) => {
    const output = node.typeArgument(0);
    const error = (): Error => new ShohinError('no-input', 'nothing is connected to this input of the workflow');
    return output && { output, create: () => flow((out) => out.error(error())) };
  },
});

export const WorkflowOutput = defineOperator({
  name: 'WorkflowOutput',
  summary: 'Makes its input the output of the workflow, which ends when that does.',
  kind: 'sink',
  inputs: 1,
  role: { kind: 'output' },
});

export const GroupWorkflow = defineOperator({
  name: 'GroupWorkflow',
  summary: 'Holds a part of the workflow under one name.',
  kind: 'nested',
  properties: NAMED,
  inputs: [0, Infinity],
  role: { kind: 'group' },
});

export const IncludeWorkflow = defineOperator({
  name: 'IncludeWorkflow',
  summary: 'Runs the workflow of another file as if it were a group here.',
  kind: 'nested',
  properties: {
    Path: property(Types.String, null, "A file, from the top workflow's folder, or Package:Folder.Name.bonsai.", {
      path: true,
    }),
  },
  inputs: [0, Infinity],
  role: { kind: 'include', pathProperty: 'Path' },
});

export const Unit = defineOperator({
  name: 'Unit',
  summary: 'Gives one empty value, or one for each element of its input.',
  inputs: [0, 1],
  output: Types.Unit,
  create: ([source]) => (source === undefined ? just(unit) : map(source, () => unit)),
});
