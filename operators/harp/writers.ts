import { defineOperator, property, type OperatorDefinition, type ValuesOf } from '../../src/compiler/index.js';
import { Types, type Type } from '../../src/dotnet/index.js';
import type { DeviceDescription } from '../../src/harp/description.js';
import { defer, flow, Subject, type OperatorContext } from '../../src/runtime/index.js';
import { SharedUpstream } from '../../src/runtime/rx/windows.js';
import { ShohinError } from '../../src/support/errors.js';
import { extensionOf } from '../../src/support/path-text.js';
import { OutputFile } from '../../src/transport/output-file.js';
import { writeThrough, type Writer } from '../../src/transport/writing.js';
import { refuseExisting, resolveWithSuffix, suffixProperty } from '../kit/path-suffix.js';
import { required } from '../kit/required.js';
import { asMessage, Message } from './message-type.js';
import { filterTypeProperty, OptionalMessageType, passesKind } from './properties.js';
import { isGroup, type Group, type Sequence } from './sequences.js';

const WRITING = {
  Buffered: property(Types.Boolean, true, 'Whether messages may wait a moment before they are written.'),
  Overwrite: property(Types.Boolean, false, 'Whether the files may exist already.'),
  FilterType: filterTypeProperty,
  MessageType: property(
    OptionalMessageType,
    null,
    'The kind of message that FilterType is about; by default, all are written.',
  ),
};

type Settings = ValuesOf<typeof WRITING> & { readonly Suffix?: number };

function openFile(path: string, { Overwrite }: Settings, context: OperatorContext): OutputFile {
  return new OutputFile(path, Overwrite ? 'overwrite' : 'create', context);
}

/** The file is made at the first message that it takes. */
function messageWriter(name: string, settings: Settings, context: OperatorContext): Writer {
  const path = resolveWithSuffix(name, settings.Suffix ?? 0, context);
  if (!settings.Overwrite) refuseExisting(path, settings.Suffix ?? 0, context);
  let file: OutputFile | undefined;
  return {
    write(value) {
      const message = asMessage(value);
      if (!passesKind(message.MessageType, settings)) return;
      file ??= openFile(path, settings, context);
      file.write(Buffer.from(message.MessageBytes));
      if (!settings.Buffered) file.flush();
    },
    close() {
      const opened = file;
      file = undefined;
      opened?.close();
    },
  };
}

function writing(source: Sequence, open: () => Writer, context: OperatorContext): Sequence {
  return flow((out) => writeThrough(source, out, open(), context));
}

function nameWithKey(name: string, key: unknown): string {
  const extension = extensionOf(name);
  return `${name.slice(0, name.length - extension.length)}_${typeof key === 'number' ? key : (key as Type).name}${extension}`;
}

/** Each group is written whether or not anything downstream listens to it. */
function writingGroups(groups: Sequence, name: string, settings: Settings, context: OperatorContext): Sequence {
  return flow((out) => {
    const shared = new SharedUpstream(out);
    const next = (element: unknown): void => {
      const { Key } = element as Group;
      const written = new Subject();
      const open = (): Writer => messageWriter(nameWithKey(name, Key), settings, context);
      shared.sink.listen(writing(element as Group, open, context), {
        next: (message) => written.next(message),
        error: (error) => (out.error(error), written.error(error)),
        complete: () => written.complete(),
      });
      out.next(Object.assign(shared.counted(written), { Key }));
    };
    shared.sink.listen(groups, { next, error: (error) => out.error(error), complete: () => out.complete() });
    return shared.release;
  });
}

export const MessageWriter = defineOperator({
  name: 'MessageWriter',
  summary: 'Writes Harp messages to a file as they are, or each group of them to NAME_KEY.bin.',
  kind: 'sink',
  properties: {
    FileName: property(Types.String, null, 'The file to write. Its folder is made if need be.', { path: true }),
    Suffix: suffixProperty,
    ...WRITING,
  },
  inputs: 1,
  effects: ['file'],
  build(node) {
    const hasGroups = isGroup(node.inputs[0]);
    if (!hasGroups) node.convertInput(0, Message);
    return {
      create([source], properties, context) {
        const name = required(properties.FileName, 'FileName');
        if (hasGroups) return writingGroups(source, name, properties, context);
        return writing(source, () => messageWriter(name, properties, context), context);
      },
    };
  },
});

function writerByAddress(name: string, settings: Settings, context: OperatorContext): Writer {
  const writers = new Map<number, Writer>();
  return {
    write(value) {
      const { Address } = asMessage(value);
      if (!writers.has(Address)) writers.set(Address, messageWriter(nameWithKey(name, Address), settings, context));
      writers.get(Address)!.write(value);
    },
    close() {
      // One file's fault must not cost the others their last messages.
      const faults: unknown[] = [];
      for (const writer of writers.values()) {
        try {
          writer.close();
        } catch (fault) {
          faults.push(fault);
        }
      }
      if (faults.length > 0) throw faults[0];
    },
  };
}

function writeDescription(folder: string, text: string, settings: Settings, context: OperatorContext): void {
  const file = openFile(context.resolvePath(`${folder}/device.yml`, 'write'), settings, context);
  try {
    file.write(text);
  } finally {
    file.close();
  }
}

export function deviceDataWriterFor({ name, text }: Pick<DeviceDescription, 'name' | 'text'>): OperatorDefinition {
  return defineOperator({
    name: 'DeviceDataWriter',
    summary: "Logs a device into a folder: its device.yml, and a file of each register's messages.",
    kind: 'sink',
    properties: { Path: property(Types.String, null, 'The folder to write in.', { path: true }), ...WRITING },
    inputs: 1,
    effects: ['file'],
    build(node) {
      const hasGroups = isGroup(node.inputs[0]);
      if (!hasGroups) node.convertInput(0, Message);
      return {
        create([source], properties, context) {
          const { Path } = properties;
          if (Path === null) throw new ShohinError('missing-property', 'Path is not set');
          const stem = Path === '' ? `${name}.bin` : `${Path}/${name}.bin`;
          return defer(() => {
            if (Path !== '') writeDescription(Path, text, properties, context);
            if (hasGroups) return writingGroups(source, stem, properties, context);
            return writing(source, () => writerByAddress(stem, properties, context), context);
          });
        },
      };
    },
  });
}
