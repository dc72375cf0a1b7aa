import { defineOperator, property } from '../../src/compiler/index.js';
import { just, map } from '../../src/runtime/index.js';
import { Types } from '../../src/dotnet/index.js';
import { required } from '../kit/required.js';

function variable(name: string | null): string | null {
  const key = name ?? required(name, 'Name');
  return Object.hasOwn(process.env, key) ? process.env[key]! : null;
}

export const GetEnvironmentVariable = defineOperator({
  name: 'GetEnvironmentVariable',
  summary: 'Gives the value of an environment variable, or null: once, or for each element of its input.',
  properties: { Name: property(Types.String, null, 'The name of the variable.') },
  inputs: [0, 1],
  output: Types.String,
  create: ([source], properties) =>
    source === undefined ? just(variable(properties.Name)) : map(source, () => variable(properties.Name)),
});
