import type { Observable } from 'rxjs';
import { flow, type OperatorContext } from '../../src/runtime/index.js';
import { TimeSpan } from '../../src/dotnet/index.js';
import { Message, readPacket, type Packet } from './message.js';

/** The messages in each packet. Those of a bundle that is dated in the future wait until then. */
export function messagesOf(packets: Observable<Buffer | Message>, { clock }: OperatorContext): Observable<Message> {
  return flow((out) => {
    const dispatch = (packet: Packet): void => {
      if (packet instanceof Message) return out.next(packet);
      const wait = packet.time.utcTicks - clock.now().utcTicks;
      if (wait <= 0n) return packet.packets.forEach(dispatch);
      const cancel = clock.after(TimeSpan.fromTicks(wait), () => {
        out.remove(cancel);
        packet.packets.forEach(dispatch);
      });
      out.add(cancel);
    };
    out.listen(packets, { next: (packet) => dispatch(packet instanceof Message ? packet : readPacket(packet)) });
  });
}
