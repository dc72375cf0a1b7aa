import type { Size } from '../drawing/bands.js';
import { box, button } from './dom.js';

const PADDING = 24;
const ZOOM = { step: 1.25, least: 0.1, most: 3, leastAtFirst: 0.85, mostAtFirst: 1.15 };
/** A press that moves further than this many pixels is a drag, and no click. */
const CLICK_SLACK = 4;

export interface Position {
  readonly scale: number;
  readonly left: number;
  readonly top: number;
}

/** A window on a picture, which zooms and pans. */
export class Viewport {
  readonly element = box('canvas');
  readonly controls = box(
    'zoom',
    button('−', () => this.zoomTo(this.scale / ZOOM.step), 'Zoom out'),
    button('Fit', () => this.zoomTo(Math.min(this.fittingScale(), ZOOM.mostAtFirst))),
    button('+', () => this.zoomTo(this.scale * ZOOM.step), 'Zoom in'),
  );
  private size: Size = { width: 0, height: 0 };
  private scale = 1;
  private grip: { readonly x: number; readonly y: number; readonly from: Position } | undefined;
  private hasDragged = false;

  constructor() {
    const { element } = this;
    element.onpointerdown = (event) => this.take(event);
    element.onpointermove = (event) => this.drag(event);
    element.onwheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomTo(this.scale * ZOOM.step ** -Math.sign(event.deltaY));
    };
    element.addEventListener('click', (event) => this.hasDragged && event.stopPropagation(), { capture: true });
  }

  get position(): Position {
    return { scale: this.scale, left: this.element.scrollLeft, top: this.element.scrollTop };
  }

  get room(): Size {
    return { width: this.element.offsetWidth - PADDING, height: Math.max(100, this.element.offsetHeight - PADDING) };
  }

  /** With no position it starts at the corner, as large as is still easy to read. */
  show(picture: Element, size: Size, position?: Position): void {
    this.element.replaceChildren(picture);
    this.size = size;
    this.zoomTo(position?.scale ?? Math.min(Math.max(this.fittingScale(), ZOOM.leastAtFirst), ZOOM.mostAtFirst));
    this.element.scrollTo(position?.left ?? 0, position?.top ?? 0);
  }

  private take({ button: pressed, pointerType, clientX: x, clientY: y }: PointerEvent): void {
    const { left, top } = this.element.getBoundingClientRect();
    const isOnScrollBar = x - left >= this.element.clientWidth || y - top >= this.element.clientHeight;
    // The browser itself pans for a finger.
    this.grip = pressed !== 0 || pointerType === 'touch' || isOnScrollBar ? undefined : { x, y, from: this.position };
    this.hasDragged = false;
  }

  private drag({ buttons, pointerId, clientX, clientY }: PointerEvent): void {
    if (buttons !== 1) this.grip = undefined;
    if (this.grip === undefined) return;
    const { x, y, from } = this.grip;
    this.hasDragged ||= Math.hypot(clientX - x, clientY - y) > CLICK_SLACK;
    if (!this.hasDragged) return;
    this.element.setPointerCapture(pointerId);
    this.element.scrollTo(from.left + x - clientX, from.top + y - clientY);
  }

  private fittingScale(): number {
    return Math.min(this.room.width / this.size.width, this.room.height / this.size.height);
  }

  private zoomTo(wanted: number): void {
    const { element, size } = this;
    const scale = Math.min(Math.max(wanted, ZOOM.least), ZOOM.most);
    const kept = (start: number, span: number): number => ((start + span / 2) * scale) / this.scale - span / 2;
    const [left, top] = [kept(element.scrollLeft, element.clientWidth), kept(element.scrollTop, element.clientHeight)];
    element.querySelector('svg')?.setAttribute('width', String(size.width * scale));
    element.querySelector('svg')?.setAttribute('height', String(size.height * scale));
    element.scrollTo(left, top);
    this.scale = scale;
  }
}
