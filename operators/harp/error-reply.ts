import { formatterOf } from '../../src/dotnet/index.js';
import { Refusal } from '../../src/harp/board.js';
import type { DeviceModel } from '../../src/harp/device-model.js';
import { MessageType } from '../../src/harp/enums.js';
import { ownValues, type HarpMessage } from '../../src/harp/message.js';
import { kindOf } from '../../src/harp/payload.js';
import { ShohinError } from '../../src/support/errors.js';

export function errorReply(reply: HarpMessage, model?: DeviceModel): ShohinError {
  const register = model?.label(reply.Address) ?? `address ${reply.Address}`;
  const command = `a ${formatterOf(MessageType)(reply.MessageType)} of ${kindOf(reply.PayloadType)?.name} at ${register}`;
  const values = ownValues(reply);
  const detail =
    reply instanceof Refusal ? `: ${reply.reason}` : values.length > 0 ? `, and gave ${values.join(', ')}` : '';
  return new ShohinError('harp-error-reply', `the device refused ${command}${detail}`, {
    hint: 'with IgnoreErrors, such replies pass as messages',
  });
}
