import type { Observable } from 'rxjs';
import type { NodeBuild } from '../../../src/compiler/index.js';
import { flow, type OperatorContext } from '../../../src/runtime/index.js';
import { mergeMap } from '../../../src/runtime/rx/flatten.js';
import { Screen } from './screen.js';
import type { FrameEventValue } from './types.js';
import { savedWindow } from './saved-window.js';

export type Beat = 'update' | 'render';

/** Whether a CreateWindow is among the nodes being built. It is settled only once they all are. */
export class WindowPlan {
  hasWindow = false;

  static of(node: Pick<NodeBuild<unknown>, 'shared'>): WindowPlan {
    return node.shared(WindowPlan, () => new WindowPlan());
  }

  /** The run's screen. With no CreateWindow, the first node to ask for it opens any window that a test or a file gives. */
  screen(context: OperatorContext): Screen {
    return context.shared(this, () => {
      const screen = Screen.of(context);
      const settings = this.hasWindow ? undefined : (screen.spare ?? savedWindow(context));
      screen.expectsWindow ||= this.hasWindow;
      if (settings !== undefined) {
        warnUnseen(context);
        screen.open(settings, context);
      }
      return screen;
    });
  }

  frames(beat: Beat, context: OperatorContext): Observable<FrameEventValue> {
    const screen = this.screen(context);
    if (!screen.expectsWindow) context.shared(NO_FRAMES, () => context.warn(NO_FRAMES.message, NO_FRAMES.hint));
    return mergeMap(screen.windows, (window) => window[beat].events) as Observable<FrameEventValue>;
  }

  /** `use`'s sequence, from when the window opens until it closes. Where there will be none, it does not wait. */
  whileOpen(context: OperatorContext, use: (screen: Screen) => Observable<unknown>): Observable<unknown> {
    const screen = this.screen(context);
    if (!screen.expectsWindow) return use(screen);
    return flow((out) => {
      let hasStarted = false;
      const next = (): void => {
        if (hasStarted) return;
        hasStarted = true;
        out.listen(use(screen), {});
      };
      out.listen(screen.windows, { next });
    });
  }
}

const NO_FRAMES = {
  message: 'no frame will come, since there is no CreateWindow to open a window',
  hint: 'in a test of a part, give testWorkflow a frameRate',
};

/** Once for each run, unless a test is there to read what is drawn. */
export function warnUnseen(context: OperatorContext): void {
  if (Screen.of(context).painter !== undefined) return;
  context.shared(warnUnseen, () =>
    context.warn('nothing is shown: the window only keeps time', 'a test can read what is drawn on each frame'),
  );
}
