import type { Observable } from 'rxjs';
import { TestWire } from '../../src/compiler/test-wire.js';
import { map, type OperatorContext } from '../../src/runtime/index.js';
import { copyingTo } from '../../src/runtime/rx/copying-to.js';
import { givenMessage, Message } from './message.js';
import { notAMessage } from './plain-message.js';

// What takes a connection's place under `stubMissing`.

export function pushedMessages(context: OperatorContext): Observable<Message> {
  const messageOf = (value: unknown): Message =>
    givenMessage(value) ?? (value instanceof Uint8Array ? new Message(Buffer.from(value)) : notAMessage());
  return map(TestWire.of(context).pushed, messageOf);
}

export function recordingMessages(
  source: Observable<unknown>,
  write: (value: unknown) => Message,
  context: OperatorContext,
): Observable<unknown> {
  const { recorder } = TestWire.of(context);
  const plain = (value: unknown): unknown => {
    const { address, args } = write(value);
    return { address, args };
  };
  return recorder === undefined ? map(source, (value) => (write(value), value)) : copyingTo(source, recorder, plain);
}
