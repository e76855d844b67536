// Controls write to the URL's settings, and a slider and its box follow each other.
{
  const specs = new WeakMap();

  function specOf(control) {
    if (!specs.has(control)) specs.set(control, JSON.parse(control.dataset.spec));
    return specs.get(control);
  }

  function valueAt(position, [low, high, steps, curve, whole]) {
    const value = low + (high - low) * (position / steps) ** curve;
    return whole ? Math.round(value) : Number(value.toPrecision(3));
  }

  function positionOf(value, [low, high, steps, curve]) {
    return Math.round(steps * ((value - low) / (high - low)) ** (1 / curve));
  }

  /** Move a control's part without it counting as the visitor's doing. */
  Prokop.setControl = (key, part, value) => {
    const control = document.querySelector(`[data-control="${key}"]`);
    if (!control) return;
    specOf(control).seen[part] = value;
    Prokop.setProps({ control: key, part }, { value });
  };

  /** The setting that a part's new value stands for. */
  const settingFor = {
    slider(key, spec, position) {
      if (!spec.scale) return Words.addDays(spec.dayZero, (spec.value = 7 * position));
      spec.value = valueAt(position, spec.scale);
      Prokop.setControl(key, "box", Words.rounded(spec.value, 10, { useGrouping: false }));
      return String(spec.value);
    },
    box(key, spec, text) {
      spec.value = Words.parse(text ?? "");
      if (spec.scale && spec.value >= spec.scale[0] && spec.value <= spec.scale[1]) {
        Prokop.setControl(key, "slider", positionOf(spec.value, spec.scale));
      }
      // The server names what is wrong with anything that is not a number.
      return Number.isFinite(spec.value) ? String(spec.value) : (text ?? "");
    },
    choice: (_key, _spec, value) => (Array.isArray(value) ? value.join("|") : value),
    text: (_key, _spec, text) => text ?? "",
  };

  function apply(key, spec, setting) {
    const changes = Object.fromEntries((spec.resets ?? []).map((reset) => [reset, null]));
    if (spec.redraws) Prokop.redraw({ ...changes, [key]: setting });
    else Prokop.change({ ...changes, [key]: setting });
  }

  function addDatePicker(box) {
    const control = box.closest("[data-control]");
    box.append(...DateBox.inputs(specOf(control).seen.date, box.title, (date) => apply(control.dataset.control, specOf(control), date)));
  }

  function addCheckbox(box) {
    const control = box.closest("[data-control]");
    const onchange = ({ target }) => apply(control.dataset.control, specOf(control), target.checked ? "1" : null);
    box.append(Words.element("input", { type: "checkbox", checked: specOf(control).seen.switch, onchange }));
  }

  /** Dash sends the keyboard to a hidden input, and names the menu by its value alone. */
  function mendDropdown(control, label) {
    const menu = control.querySelector(".dash-dropdown");
    if (!menu) return;
    control.querySelector(".dash-dropdown-focus-target")?.setAttribute("tabindex", "-1");
    menu.tabIndex = 0;
    menu.removeAttribute("aria-labelledby");
    menu.setAttribute("aria-label", `${label}: ${menu.textContent}`);
  }

  window.dash_clientside.prokop.controlChanged = () => {
    const changed = new Set();
    for (const { id, value } of window.dash_clientside.callback_context.inputs_list[0]) {
      const control = Prokop.page?.querySelector(`[data-control="${id.control}"]`);
      // Once one part of a control has moved the other, the other's listed value is stale.
      if (!control || changed.has(control)) continue;
      const spec = specOf(control);
      if (JSON.stringify(spec.seen[id.part]) === JSON.stringify(value)) continue;
      spec.seen[id.part] = value;
      apply(id.control, spec, settingFor[id.part](id.control, spec, value));
      changed.add(control);
    }
  };

  window.dash_clientside.prokop.placeClicked = (click) => {
    const point = click?.points[0];
    if (point) Prokop.redraw({ place: point.location ?? point.customdata });
  };

  function reading({ readsAs, reading, value, dayZero, unit }) {
    if (!Number.isFinite(value)) return "";
    if (readsAs === "period" && value > 0) {
      return Words.fill(reading, { n: value > 0.1 ? Words.rounded(1 / value, 2) : Words.number(1 / value) });
    }
    if (readsAs === "percent") return Words.fill(reading, { n: Words.rounded(100 * value, 3) });
    if (readsAs === "date" && Math.abs(value) < 1e4) return Words.date(Words.addDays(dayZero, value));
    if (readsAs === "people") return Words.rounded(value, 3, { notation: "compact", compactDisplay: "long" });
    return unit;
  }

  // Dash gives a slider's thumb no name, and its value there is only a position.
  Prokop.watch(() => {
    Prokop.page.querySelectorAll(".date-box:empty").forEach(addDatePicker);
    Prokop.page.querySelectorAll(".checkbox:empty").forEach(addCheckbox);
    for (const control of Prokop.page.querySelectorAll("[data-control]")) {
      const spec = specOf(control);
      const parts = control.querySelectorAll("[role=slider], input:not([type=checkbox])");
      mendDropdown(control, spec.label);
      const state = `${parts.length} ${spec.value}`;
      if (spec.described === state) continue;
      spec.described = state;
      const words = "value" in spec ? reading(spec) : "";
      Words.show(control.querySelector(".reading"), words && ` (${words})`);
      parts.forEach((part) => part.setAttribute("aria-label", spec.label));
      control.querySelector("[role=slider]")?.setAttribute("aria-valuetext", spec.scale ? `${spec.value} ${words}` : words);
    }
  });
}
