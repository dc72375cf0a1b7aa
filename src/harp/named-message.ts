import { formatterOf } from '../dotnet/index.js';
import { MessageType } from './enums.js';
import { HarpMessage, messageOfValues } from './message.js';
import { KINDS } from './payload.js';

const NO_ADDRESS = 255;

/** In a test with no device.yml, a register has no address or layout. Its messages carry its name and value instead. */
export class NamedMessage extends HarpMessage {
  constructor(
    messageType: number,
    readonly register: string,
    readonly contents: unknown,
    seconds?: number,
  ) {
    super(messageOfValues({ messageType, address: NO_ADDRESS, seconds }, KINDS.U8, []).MessageBytes);
  }

  override toString(): string {
    return `${formatterOf(MessageType)(this.MessageType)} ${this.register}`;
  }
}
