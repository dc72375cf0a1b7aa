import type { Observable } from 'rxjs';
import { flow, Subject, type OperatorContext } from '../../../src/runtime/index.js';
import { parseText } from '../../../src/dotnet/index.js';
import { Inlet } from '../../../src/transport/inlet.js';
import { listenToKeys } from './terminal.js';
import { KEY_CODE_MASK, Keys, WINDOWS_KEYS, WINDOWS_MODIFIERS } from './windows-keys.js';

const MODIFIER_OF_KEY = new Map([
  [WINDOWS_KEYS.ShiftKey, WINDOWS_MODIFIERS.Shift],
  [WINDOWS_KEYS.ControlKey, WINDOWS_MODIFIERS.Control],
  [WINDOWS_KEYS.Menu, WINDOWS_MODIFIERS.Alt],
]);

export interface KeyEvent {
  /** Windows' code for the key. */
  readonly code: number;
  /** The modifiers that are held, as bits of Keys. */
  readonly modifiers: number;
  readonly isDown: boolean;
  readonly isRepeat: boolean;
}

/** A key as a program names it: a member of Keys, after any modifiers, as in `Control+Shift+A`. */
export function parseKeys(text: string): number {
  return parseText(Keys, text.replaceAll('+', ',').replace(/(^|,) *(\d)$/, '$1D$2')) as number;
}

/** A run's keyboard. Its keys come from the run's standard input, or from a program that calls it. */
export class Keyboard {
  private readonly events = new Subject<KeyEvent>();
  /** By their codes, with the modifiers that they were pressed with. */
  private readonly held = new Map<number, number>();
  private readonly holds = new Set<() => void>();
  private input: 'unopened' | 'open' | 'ended' = 'unopened';

  static of(run: Pick<OperatorContext, 'shared'>): Keyboard {
    return run.shared(Keyboard, () => new Keyboard());
  }

  down(keys: number): void {
    const code = keys & KEY_CODE_MASK;
    const isRepeat = this.held.has(code);
    this.held.set(code, keys & ~KEY_CODE_MASK);
    this.events.next({ code, modifiers: keys & ~KEY_CODE_MASK, isDown: true, isRepeat });
  }

  up(keys: number): void {
    const code = keys & KEY_CODE_MASK;
    this.held.delete(code);
    this.events.next({ code, modifiers: keys & ~KEY_CODE_MASK, isDown: false, isRepeat: false });
  }

  /** Whether the key with this code is down. Shift, Control and Alt are while a key that they modify is. */
  isDown(context: OperatorContext, code: number): boolean {
    if (this.input === 'unopened') this.open(context);
    const modifier = MODIFIER_OF_KEY.get(code) ?? 0;
    return this.held.has(code) || [...this.held.values()].some((modifiers) => (modifiers & modifier) !== 0);
  }

  /** What `select` makes of each event, where it makes anything. It keeps the run alive while keys can still come. */
  watch(context: OperatorContext, select: (event: KeyEvent) => unknown): Observable<unknown> {
    return flow((out) => {
      if (this.input === 'unopened') this.open(context);
      if (this.input === 'open') {
        const release = context.keepAlive();
        this.holds.add(release);
        out.add(() => (this.holds.delete(release), release()));
      }
      out.listen(this.events, {
        next(event) {
          const element = select(event);
          if (element !== undefined) out.next(element);
        },
      });
    });
  }

  /** It stays open to the end of the run, so that a key that no node waits for is dropped and does not come late. */
  private open(context: OperatorContext): void {
    const { stdin } = context;
    this.input = stdin === undefined ? 'ended' : 'open';
    if (stdin === undefined) return;
    const inlet = new Inlet(context);
    // A terminal does not tell when a key is let go.
    const press = (keys: number): void => {
      inlet.push(() => this.down(keys));
      inlet.push(() => this.up(keys));
    };
    const end = (): void => {
      this.input = 'ended';
      for (const release of this.holds) release();
    };
    context.onEnd(listenToKeys(stdin, press, () => inlet.push(end)));
  }
}
