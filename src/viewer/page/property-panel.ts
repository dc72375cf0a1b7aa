import type { LiveProperty, PropertyChange } from '../protocol.js';
import { ask, Refusal } from './client.js';
import { section } from './details.js';
import { box, html, setText } from './dom.js';

/** One property's editor. Enter, or leaving it, sends what was typed; Escape takes it back. */
class Field {
  readonly element: HTMLElement;
  readonly input: HTMLInputElement | HTMLSelectElement;
  private readonly fault = html('div', { className: 'fault', role: 'alert' });
  private isEdited = false;

  constructor({ name, type, description, choices, isFixed }: LiveProperty) {
    this.input = choices
      ? html('select', { name }, ...choices.map((choice) => html('option', {}, choice)))
      : html('input', { name, spellcheck: false, autocomplete: 'off', placeholder: type });
    const title = [`${name}: ${type}`, description, isFixed && 'It decided the build, so it cannot change now.'];
    const label = html('label', { title: title.filter(Boolean).join('\n') }, html('span', {}, name), this.input);
    this.element = box('field', label, this.fault);
    this.input.oninput = () => (this.isEdited = true);
    this.input.onchange = () => void (this.isEdited && this.send({ name, value: this.input.value }));
    this.input.onkeydown = ({ key }) => (key === 'Escape' ? this.settle() : undefined);
  }

  update({ value, isFixed }: LiveProperty, hasEnded: boolean): void {
    this.input.disabled = isFixed || hasEnded;
    if (!this.isEdited && this.input.value !== value) this.input.value = value;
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

/** The workflow's externalized properties, and those of the group in view. */
export class PropertyPanel {
  private readonly list = box('fields');
  readonly element = section('Properties', this.list);
  private fields = new Map<string, Field>();

  update(properties: readonly LiveProperty[], hasEnded: boolean): void {
    const fields = new Map(properties.map((each) => [each.name, this.fields.get(each.name) ?? new Field(each)]));
    for (const [name, { element }] of this.fields) if (!fields.has(name)) element.remove();
    for (const [name, { element }] of fields) if (!this.fields.has(name)) this.list.append(element);
    for (const property of properties) fields.get(property.name)!.update(property, hasEnded);
    this.fields = fields;
    this.element.hidden = fields.size === 0;
  }

  lock(): void {
    for (const { input } of this.fields.values()) input.disabled = true;
  }
}
