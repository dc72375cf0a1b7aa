import { defineOperator, type OperatorDefinition, type OperatorPackage } from '../../src/compiler/index.js';
import { TestWire } from '../../src/compiler/test-wire.js';
import { fromJavaScript, Types, type Type } from '../../src/dotnet/index.js';
import type { DeviceDescription } from '../../src/harp/description.js';
import { DeviceModel } from '../../src/harp/device-model.js';
import { flow, just, map } from '../../src/runtime/index.js';
import { copyingTo } from '../../src/runtime/rx/copying-to.js';
import { createMessageFor } from './create-message.js';
import { deviceFor } from './device.js';
import { formatFor } from './format.js';
import { handWritten } from './hand-written.js';
import { groupByRegisterFor } from './messages.js';
import { filterRegisterFor, parseFor } from './parse.js';
import { Registers } from './registers.js';
import { deviceDataWriterFor } from './writers.js';

interface Home {
  readonly namespace: string;
  readonly assembly: string;
}

/** The operators that choose among registers. */
export function registerOperators(registers: Registers): OperatorDefinition[] {
  return [createMessageFor, parseFor, formatFor, filterRegisterFor].map((operatorFor) => operatorFor(registers));
}

const metadataFor = (text: string): OperatorDefinition =>
  defineOperator({
    name: 'GetDeviceMetadata',
    aliases: ['GetMetadata'],
    summary: "Gives the text of the device's device.yml.",
    inputs: 0,
    output: Types.String,
    create: () => just(text),
  });

/** What Bonsai's generator makes of a device.yml. */
export function describedPackage(description: DeviceDescription, { namespace, assembly }: Home): OperatorPackage {
  const model = new DeviceModel(description, namespace);
  const registers = new Registers(model);
  const { operators, types = [] } = handWritten(description.name, model, namespace);
  return {
    namespace,
    assembly,
    operators: [
      deviceFor(model),
      ...(registers.first === '' ? [] : registerOperators(registers)),
      groupByRegisterFor(registers),
      metadataFor(description.text),
      deviceDataWriterFor(description),
      ...operators,
    ],
    types: [...registers.types, ...types],
  };
}

/** Like any other stand-in, it also gives what a test pushes by its key, and records its input. */
function wired(operator: OperatorDefinition): OperatorDefinition {
  const { name, summary, kind, properties, inputs, accepts } = operator;
  return defineOperator({
    ...{ name, summary, kind, properties, inputs, accepts },
    build(node) {
      const built = operator.build?.(node) ?? operator;
      const output = (built.output ?? operator.output) as Type;
      return {
        output,
        create(given, values, context, scope) {
          const { pushed, recorder } = TestWire.of(context);
          const sources = recorder === undefined ? given : given.map((source) => copyingTo(source, recorder));
          const results =
            built.create?.(sources, values, context, scope) ??
            map(sources[0], (value) => built.transform!(value, values, context));
          return flow((out) => {
            out.listen(pushed, { next: (value) => out.next(fromJavaScript(output, value)) });
            results.subscribe(out);
          });
        },
      };
    },
  });
}

/** A device whose device.yml is absent. It cannot run, but a test can simulate it by address and by name. */
export function absentPackage({ namespace, assembly }: Home, lacking: string): OperatorPackage {
  const name = namespace.split('.').at(-1)!;
  const model = new DeviceModel(undefined, namespace);
  const registers = new Registers(model);
  const byName = [...registerOperators(registers), groupByRegisterFor(registers)];
  const others = [deviceFor(model), metadataFor(''), deviceDataWriterFor({ name, text: '' })];
  const { operators, types } = handWritten(name, model, namespace);
  return {
    namespace,
    assembly,
    operators: [
      ...byName.map((operator) => ({ ...operator, lacking, simulation: { operator: wired(operator) } })),
      ...others.map((operator) => ({ ...operator, lacking })),
      ...operators,
    ],
    types,
  };
}
