import type { LiveProperty, PropertyChange } from '../protocol.js';
import { ask } from './client.js';
import { box, button, html } from './dom.js';

const PROPERTY = 'Speed';
const SPEEDS = ['0.3', '1', '3', '10', '30'];

/** Short cuts to the property with which a decoder's workflow sets how fast its recording plays. */
export class SpeedControl {
  private readonly buttons = SPEEDS.map((value) => {
    const change: PropertyChange = { name: PROPERTY, value };
    // The next frame shows whether it took.
    return button(`${value}×`, () => void ask('property', change).catch(() => undefined));
  });
  readonly element = Object.assign(box('speed', html('span', {}, PROPERTY), ...this.buttons), { hidden: true });

  update(properties: readonly LiveProperty[]): void {
    const speed = properties.find(
      ({ name, type, isFixed }) => name === PROPERTY && !isFixed && type.startsWith('Double'),
    );
    this.element.hidden = speed === undefined;
    this.buttons.forEach((each, index) => (each.ariaPressed = String(SPEEDS[index] === speed?.value)));
  }
}
