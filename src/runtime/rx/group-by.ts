import type { Observable } from 'rxjs';
import { flow, sendEnding, Subject, type Ending } from '../index.js';
import { SharedUpstream } from './windows.js';

type Select = (value: unknown) => unknown;

/** A sequence with a `Key` for each key. `identify` gives what is the same, in a Map, for keys that are equal. */
export function groupBy(
  source: Observable<unknown>,
  selectKey: Select,
  selectElement: Select,
  identify: Select,
): Observable<unknown> {
  return flow((out) => {
    const shared = new SharedUpstream(out);
    const groups = new Map<unknown, Subject>();
    const end = (ending: Ending): void => {
      for (const group of groups.values()) sendEnding(ending, group);
      sendEnding(ending, out);
    };
    const add = (value: unknown): void => {
      const Key = selectKey(value);
      const id = identify(Key);
      let group = groups.get(id);
      if (group === undefined) {
        groups.set(id, (group = new Subject()));
        out.next(Object.assign(shared.counted(group), { Key }));
      }
      group.next(selectElement(value));
    };
    const next = (value: unknown): void => {
      try {
        add(value);
      } catch (error) {
        out.producer?.blame(error);
        end({ error });
      }
    };
    shared.sink.listen(source, { next, error: (error) => end({ error }), complete: () => end('completed') });
    return shared.release;
  });
}
