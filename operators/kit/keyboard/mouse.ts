import type { Observable } from 'rxjs';
import { flow, Subject, type OperatorContext } from '../../../src/runtime/index.js';
import { ShohinError } from '../../../src/support/errors.js';

export const MOUSE_BUTTONS = ['Left', 'Middle', 'Right'] as const;

export type MouseButton = (typeof MOUSE_BUTTONS)[number];

export type MouseEvent =
  | { readonly kind: 'move'; readonly dx: number; readonly dy: number }
  | { readonly kind: 'down' | 'up'; readonly button: MouseButton }
  | { readonly kind: 'wheel'; readonly notches: number };

export function parseButton(text: string): MouseButton {
  const button = MOUSE_BUTTONS.find((name) => name.toLowerCase() === String(text).toLowerCase());
  if (button !== undefined) return button;
  throw new ShohinError('bad-value', `a mouse has no button ${text}`, { hint: `there is ${MOUSE_BUTTONS.join(', ')}` });
}

/** A run's mouse. Only a test moves it. */
export class Mouse {
  x = 0;
  y = 0;
  wheel = 0;
  readonly held = new Set<MouseButton>();
  private readonly events = new Subject<MouseEvent>();
  private hasWarned = false;

  static of(run: Pick<OperatorContext, 'shared'>): Mouse {
    return run.shared(Mouse, () => new Mouse());
  }

  move(x: number, y: number): void {
    const [dx, dy] = [x - this.x, y - this.y];
    [this.x, this.y] = [x, y];
    this.events.next({ kind: 'move', dx, dy });
  }

  down(button: MouseButton): void {
    this.held.add(button);
    this.events.next({ kind: 'down', button });
  }

  up(button: MouseButton): void {
    this.held.delete(button);
    this.events.next({ kind: 'up', button });
  }

  scroll(notches: number): void {
    this.wheel += notches;
    this.events.next({ kind: 'wheel', notches });
  }

  /** What `select` makes of each event, where it makes anything. */
  watch(context: OperatorContext, select: (event: MouseEvent) => unknown): Observable<unknown> {
    return flow((out) => {
      this.warnIfStill(context);
      out.listen(this.events, {
        next(event) {
          const element = select(event);
          if (element !== undefined) out.next(element);
        },
      });
    });
  }

  /** Outside a test, a rig that waits for a click would otherwise wait in silence. */
  warnIfStill(context: OperatorContext): void {
    if (this.hasWarned || context.stdin === undefined) return;
    this.hasWarned = true;
    context.warn('there is no mouse here, so it never moves', 'a test can move it, with moveMouse and click');
  }
}
