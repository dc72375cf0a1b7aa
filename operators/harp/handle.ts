import type { TestControl } from '../../src/compiler/index.js';
import type { Board } from '../../src/harp/board.js';
import { FIRST_DEVICE_ADDRESS } from '../../src/harp/core-registers.js';
import type {
  RegisterKey,
  RegisterType,
  RegisterValue,
  RegisterWrite,
  ReplayOptions,
  SimulatedDevice,
} from '../../src/harp/device-handle.js';
import { EVENT } from '../../src/harp/enums.js';
import { replayedLog } from '../../src/harp/log/replay.js';
import { messageOfValues, ownValues, type HarpMessage } from '../../src/harp/message.js';
import { NamedMessage } from '../../src/harp/named-message.js';
import { kindOf } from '../../src/harp/payload.js';
import { contentsFrom, plainValue, shownValue } from '../../src/harp/test-values.js';
import { TICKS_PER_MILLISECOND, type Cancel } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { play, TICKS_PER_SECOND } from './playing.js';
import type { Simulator } from './simulation.js';

const FASTEST_RATE = 1e6;

/** A test's hold on a simulated device. */
export class DeviceHandle implements SimulatedDevice {
  private readonly board: Board;

  constructor(
    private readonly simulator: Simulator,
    private readonly test: TestControl,
  ) {
    this.board = simulator.board;
  }

  emit(register: RegisterKey, value: RegisterValue, type?: RegisterType): void {
    const raise = this.raiser(register, value, type);
    this.test.checkReadable();
    if (!this.simulator.isConnected) {
      throw new ShohinError('not-running', 'the Device is not running, so nothing would hear this', {
        hint: 'it has not started yet, or its input has completed',
      });
    }
    if (!this.board.isActive) this.simulator.context.warn('the device is on Standby, so emit sends no event');
    this.test.act(() => this.simulator.send(raise()));
  }

  set(register: RegisterKey, value: RegisterValue, type?: RegisterType): void {
    const raise = this.raiser(register, value, type);
    this.test.act(() => void raise());
  }

  stream(
    register: RegisterKey,
    rate: number,
    value: RegisterValue | ((index: number) => RegisterValue),
    type?: RegisterType,
  ): () => void {
    if (!(rate > 0 && rate <= FASTEST_RATE)) {
      throw new ShohinError('bad-value', `the rate must be above 0 and at most ${FASTEST_RATE} a second, not ${rate}`);
    }
    const { simulator } = this;
    const { clock } = simulator.context;
    const key = this.resolve(register);
    const constant = typeof value === 'function' ? undefined : this.raiser(key, value, type);
    const start = clock.elapsedTicks;
    let count = 0;
    let cancel: Cancel;
    const schedule = (): void => void (cancel = clock.at(start + ((count + 1) * TICKS_PER_SECOND) / rate, tick));
    const tick = (): void => {
      const raise = constant ?? this.raiser(key, (value as (index: number) => RegisterValue)(count), type);
      count += 1;
      schedule();
      simulator.send(raise());
    };
    this.test.act(schedule);
    return () => cancel();
  }

  read(register: RegisterKey): RegisterValue {
    const key = this.resolve(register);
    this.test.checkReadable();
    const value = typeof key === 'string' ? (this.board.named.get(key) as RegisterValue) : this.held(register, key);
    if (value === undefined) throw new ShohinError('unknown-register', `nothing has set the register ${register}`);
    return value;
  }

  writes(register: RegisterKey): RegisterWrite[] {
    const key = this.resolve(register);
    this.test.checkReadable();
    return this.simulator.written
      .filter(({ command }) => (command instanceof NamedMessage ? command.register : command.Address) === key)
      .map(({ ticks, command }) => ({ time: ticks / TICKS_PER_MILLISECOND, value: this.valueIn(register, command) }));
  }

  replay(path: string, { registers }: ReplayOptions = {}): void {
    const { simulator, board } = this;
    const { context } = simulator;
    const addresses = registers?.map((register) => {
      const key = this.resolve(register);
      return typeof key === 'number' ? key : board.model.named(key).address;
    });
    const log = replayedLog(path, board.model, addresses, (message) => context.warn(message));
    const setClock = (seconds = board.seconds): void => {
      board.seconds = seconds;
      simulator.scheduleHeartbeat();
    };
    const send = (message: HarpMessage): void => {
      if (message.MessageType !== EVENT) return setClock(message.IsTimestamped ? message.seconds() : undefined);
      if (message.Address >= FIRST_DEVICE_ADDRESS)
        board.store(message.Address, kindOf(message.PayloadType)!, ownValues(message));
      if (board.isActive) simulator.send(message);
    };
    context.onEnd(() => log.close());
    this.test.act(() => {
      setClock(log.firstSeconds);
      play(context, {
        next: () => log.next(),
        rate: () => 1,
        send,
        fail: (error) => context.fail(error),
        end: () => log.close(),
      });
    });
  }

  /** An address, or a name that has none. */
  private resolve(register: RegisterKey): number | string {
    const { model } = this.board;
    if (typeof register === 'string') {
      const isKnown = model.registers.some(({ name }) => name === register);
      return model.isUndescribed && !isKnown ? register : model.named(register).address;
    }
    const exists = model.description === undefined ? register >>> 8 === 0 : model.at(register) !== undefined;
    if (Number.isInteger(register) && exists) return register;
    const owner = model.description?.name ?? 'a device';
    throw new ShohinError('unknown-register', `${owner} has no register at address ${String(register)}`);
  }

  /** Checks the value now. The result sets the register, and gives the Event to send. */
  private raiser(
    register: RegisterKey,
    value: RegisterValue,
    type: RegisterType | undefined,
  ): () => HarpMessage | undefined {
    const { board } = this;
    const key = this.resolve(register);
    if (typeof key === 'string') {
      return () => {
        board.named.set(key, value);
        return board.isActive ? new NamedMessage(EVENT, key, value, board.seconds) : undefined;
      };
    }
    const { kind, numbers } = contentsFrom(board, key, value, type);
    return () => {
      const event = board.raise(key, kind, numbers);
      if (key < FIRST_DEVICE_ADDRESS) this.simulator.scheduleHeartbeat();
      return event;
    };
  }

  private held(register: RegisterKey, address: number): RegisterValue | undefined {
    const held = this.board.contentsOf(address);
    return held && this.valueIn(register, messageOfValues({ messageType: EVENT, address }, held.kind, held.numbers));
  }

  private valueIn(register: RegisterKey, message: HarpMessage): RegisterValue {
    if (message instanceof NamedMessage) return message.contents as RegisterValue;
    return typeof register === 'string'
      ? shownValue(this.board.model.at(message.Address)!, message)
      : plainValue(message);
  }
}
