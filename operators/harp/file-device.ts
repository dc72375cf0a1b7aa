import { defineOperator, property } from '../../src/compiler/index.js';
import { nullableOf, Types, type Type } from '../../src/dotnet/index.js';
import { MessageFile } from '../../src/harp/message-file.js';
import { flow } from '../../src/runtime/index.js';
import { shownPath } from '../../src/support/paths.js';
import { required } from '../kit/required.js';
import { errorReply } from './error-reply.js';
import { Message } from './message-type.js';
import { play } from './playing.js';
import { ignoreErrorsProperty } from './properties.js';

export const FileDevice = defineOperator({
  name: 'FileDevice',
  summary: 'Plays the Harp messages in a file, at the pace of their timestamps.',
  properties: {
    FileName: property(Types.String, null, 'The file to read.', { path: true }),
    IgnoreErrors: ignoreErrorsProperty,
    PlaybackRate: property(
      nullableOf(Types.Double) as Type<number | null>,
      1,
      'How many times faster than recorded. With none, at once.',
    ),
  },
  inputs: 0,
  output: Message,
  effects: ['file'],
  create(_, properties, context) {
    const { FileName, IgnoreErrors } = properties;
    return flow((out) => {
      const path = context.resolvePath(required(FileName, 'FileName'), 'read');
      out.add(context.claimFile(path, 'read'));
      const file = new MessageFile(path, true);
      out.add(() => file.close());
      return play(context, {
        next: () => file.next(),
        rate: () => properties.PlaybackRate,
        send: (message) => (message.Error && !IgnoreErrors ? out.error(errorReply(message)) : out.next(message)),
        fail: (error) => out.error(error),
        end() {
          const unread = file.skippedBytes + file.cutBytes;
          if (unread > 0) context.warn(`${unread} bytes of ${shownPath(path)} are in no Harp message, and are skipped`);
          out.complete();
        },
      });
    });
  },
});
