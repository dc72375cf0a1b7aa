import { EventEmitter } from 'node:events';
import { expect, it, vi } from 'vitest';
import { openSerialPort } from '../../src/transport/serial-port.js';

const asked = vi.hoisted((): object[] => []);

vi.mock('serialport', () => ({
  SerialPort: class extends EventEmitter {
    constructor(options: object) {
      super();
      asked.push(options);
    }
    open = (done: () => void) => done();
    set = (lines: object, done: () => void) => (asked.push(lines), done());
  },
}));

it.each([false, true])('leaves DTR at %s, as DtrEnable says, with no pulse to reset an Arduino', async (DtrEnable) => {
  const settings = { PortName: 'COM3', BaudRate: 9600, DataBits: 8, Parity: 0, StopBits: 1, Handshake: 0 };
  const listener = { receive: vi.fn(), end: vi.fn(), fail: vi.fn() };
  await openSerialPort({ ...settings, DtrEnable, RtsEnable: false }, vi.fn(), listener);
  expect(asked.splice(0)).toMatchObject([{ hupcl: DtrEnable }, { dtr: DtrEnable }]);
});
