import type { LiveProperty, PropertyChange } from '../protocol.js';
import { ask, Refusal } from './client.js';
import { section } from './details.js';
import { box, html, setText } from './dom.js';

/** One property's editor. Enter, or leaving it, sends what was typed; Escape takes it back. */
class Field {
  readonly element: HTMLElement;
  readonly input: HTMLInputElement | HTMLSelectElement;
  private readonly label: HTMLElement;
  private readonly fault = html('div', { className: 'fault', role: 'alert' });
  private readonly pending = box('pending');
  private isEdited = false;

  constructor({ name, group, type, choices }: LiveProperty) {
    this.input = choices
      ? html('select', { name }, ...choices.map((choice) => html('option', {}, choice)))
      : html('input', { name, spellcheck: false, autocomplete: 'off', placeholder: type });
    this.label = html('label', {}, html('span', {}, name), this.input);
    this.element = box('field', this.label, this.fault, this.pending);
    this.input.oninput = () => (this.isEdited = true);
    this.input.onchange = () => void (this.isEdited && this.send({ name, group, value: this.input.value }));
    this.input.onkeydown = ({ key }) => (key === 'Escape' ? this.settle() : undefined);
  }

  update({ name, type, description, value, isFixed, whyFixed, pending = '' }: LiveProperty, hasEnded: boolean): void {
    this.input.disabled = isFixed || hasEnded;
    // What was being typed must not stay, as if it had been taken.
    if (this.input.disabled) this.isEdited = false;
    if (!this.isEdited && this.input.value !== value) this.input.value = value;
    const title = [`${name}: ${type}`, description, whyFixed && `It cannot change now: ${whyFixed}.`];
    this.label.title = title.filter(Boolean).join('\n');
    setText(this.pending, pending);
  }

  private async send(change: PropertyChange): Promise<void> {
    try {
      await ask('property', change);
      if (this.input.value === change.value) this.settle();
      this.input.animate({ backgroundColor: ['#c9f0d6', '#fff'] }, 900);
    } catch (error) {
      setText(this.fault, error instanceof Refusal ? error.message : 'the run cannot be reached');
    }
  }

  private settle(): void {
    this.isEdited = false;
    setText(this.fault, '');
  }
}

const keyOf = ({ group, name }: LiveProperty): string => `${group} ${name}`;

/** The workflow's externalized properties, and those of the group in view. Those that can still change come first. */
export class PropertyPanel {
  private readonly open = box('fields');
  private readonly fixed = box('fields');
  private readonly fixedPart = box(
    'fixed',
    html('p', {}, 'These have been read for good. To change one, start again with -p.'),
    this.fixed,
  );
  readonly element = section('Properties', this.open, this.fixedPart);
  private fields = new Map<string, Field>();

  update(properties: readonly LiveProperty[], hasEnded: boolean): void {
    const fields = new Map(properties.map((each) => [keyOf(each), this.fields.get(keyOf(each)) ?? new Field(each)]));
    for (const [key, { element }] of this.fields) if (!fields.has(key)) element.remove();
    for (const property of properties) {
      const field = fields.get(keyOf(property))!;
      const list = property.isFixed && !hasEnded ? this.fixed : this.open;
      if (field.element.parentElement !== list) list.append(field.element);
      field.update(property, hasEnded);
    }
    this.fields = fields;
    this.fixedPart.hidden = this.fixed.childElementCount === 0;
    this.element.hidden = fields.size === 0;
  }

  lock(): void {
    for (const { input } of this.fields.values()) input.disabled = true;
  }
}
