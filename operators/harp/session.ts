import { CONTROL, CORE } from '../../src/harp/core-registers.js';
import type { DeviceModel } from '../../src/harp/device-model.js';
import { WRITE } from '../../src/harp/enums.js';
import { messageOfValues, type HarpMessage } from '../../src/harp/message.js';
import { KINDS } from '../../src/harp/payload.js';
import type { Sink } from '../../src/runtime/index.js';
import { errorReply } from './error-reply.js';
import { asMessage } from './message-type.js';
import type { Sequence } from './sequences.js';

/** What a Device node was set to when its workflow started. */
export interface DeviceSettings {
  readonly model: DeviceModel;
  readonly portName: string;
  readonly ignoresErrors: boolean;
  /** The value of OperationControl. */
  readonly control: number;
  readonly commands: Sequence | undefined;
}

const writeControl = (control: number): HarpMessage =>
  messageOfValues({ messageType: WRITE, address: CORE.OperationControl }, KINDS.U8, [control]);

/** One subscription's talk with a device, real or simulated, once it is known to be the right one. */
export class Session {
  /** Whether the device has answered the write that starts it. What comes before is left over from an earlier use. */
  isUnderWay = false;

  constructor(
    private readonly settings: DeviceSettings,
    private readonly out: Sink,
    private readonly send: (command: HarpMessage) => void,
  ) {}

  begin(): void {
    const { control, commands } = this.settings;
    this.send(writeControl(control));
    if (commands !== undefined) this.out.listen(commands, { next: (command) => this.send(asMessage(command)) });
  }

  receive(message: HarpMessage): void {
    const { ignoresErrors, model } = this.settings;
    if (message.Error && !ignoresErrors) this.out.error(errorReply(message, model));
    else if (this.isUnderWay) this.out.next(message);
    else this.isUnderWay = message.Address === CORE.OperationControl;
  }

  /** Puts the device on standby. */
  end(): void {
    this.send(writeControl(this.settings.control & ~(CONTROL.mode | CONTROL.dump)));
  }
}
