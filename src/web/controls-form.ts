// The controls of a case as a form.
import { type Control, controlsOf } from "./case-controls.js";
import type { CaseText } from "./case-text.js";
import { make, setOptions } from "./dom.js";

interface Row {
  control: Control;
  field: HTMLInputElement | HTMLSelectElement;
  slider?: HTMLInputElement;
}

export class ControlsForm {
  private rows: Row[] = [];

  constructor(
    private readonly holder: HTMLElement,
    private readonly onChange: (text: CaseText) => void,
  ) {}

  /** The fields stay while the controls are the same, so that one in use keeps the focus, and through a half-typed line. */
  show(text: CaseText): void {
    this.holder.inert = !text.isReadable && this.rows.length > 0;
    if (this.holder.inert) return;
    const controls = controlsOf(text);
    const labelsOf = (all: Control[]): string => all.map(({ label }) => label).join();
    if (labelsOf(controls) !== labelsOf(this.rows.map(({ control }) => control)) || controls.length === 0)
      this.build(controls);
    for (const [index, control] of controls.entries()) {
      const row = Object.assign(this.rows[index], { control });
      if (row.field instanceof HTMLSelectElement) setOptions(row.field, control.options ?? []);
      row.field.value = control.value;
      if (row.slider) row.slider.valueAsNumber = control.slider?.place ?? 0;
    }
  }

  clear(): void {
    this.build([]);
  }

  private build(controls: Control[]): void {
    const focused = this.rows.find(({ field }) => field === document.activeElement)?.control.label;
    this.rows = controls.map((control, index) => this.rowOf(control, `control-${index}`));
    const parts = this.rows.flatMap(({ control, field, slider }) => [
      make("label", { htmlFor: field.id }, control.label),
      make("div", {}, field, slider ?? ""),
    ]);
    this.holder.replaceChildren(
      ...(parts.length > 0 ? parts : [make("p", { className: "quiet" }, "This case is set in its text, below.")]),
    );
    this.rows.find(({ control }) => control.label === focused)?.field.focus();
  }

  private rowOf(control: Control, id: string): Row {
    const { options, placeholder = "", slider, label } = control;
    const row: Row = {
      control,
      field: options
        ? make("select", { id })
        : make("input", { id, placeholder, spellcheck: false, autocomplete: "off" }),
    };
    const commit = (): void => this.onChange(row.control.change(row.field.value));
    row.field.onchange = commit;
    if (!slider) return row;
    const [min, max, step] = [slider.min, slider.max, slider.step].map(String);
    const range = make("input", { type: "range", min, max, step, ariaLabel: `${label}, slider` });
    range.oninput = () => {
      row.field.value = row.control.slider?.textOf(range.valueAsNumber) ?? "";
      commit();
    };
    return Object.assign(row, { slider: range });
  }
}
