// The Districts tab's data: one download, read by the map, the table and the headline.

const Districts = {
  data: null,
  views: [],

  /** Everything about one place on one date. */
  read(place, date) {
    const { data } = this;
    const column = data.columns.get(place);
    const found = { place, name: data.names[column] ?? place };
    found.shortName = this.level.shortNames[place] ?? found.name;
    for (const [key, { unit, values }] of Object.entries(data.series)) {
      const value = values[column]?.[this.row(date)] ?? null; // The map has districts that a file may lack.
      found[key] = value === null ? null : value / unit;
    }
    Object.assign(found, this.readAlert(column, date));
    const people = data.populations[column];
    found.incidence = people && found.cases !== null ? (found.cases * 1e5) / people : null;
    [found.state, found.words] = data.statuses[found.status ?? 0];
    if (found.silent) {
      found.state = "STOPPED";
      found.words = Words.fill(data.words.silent, { date: Words.date(Words.addDays(date, -found.silent)) });
    }
    return found;
  },

  day(date) {
    return Math.round((Date.parse(date) - Date.parse(this.data.start)) / 864e5);
  },

  row(date) {
    const row = Math.floor((this.day(date) - this.data.firstDay) / this.data.every);
    return Math.min(Math.max(row, 0), this.data.series.rt.values[0].length - 1);
  },

  /** The date in view: the one chosen, or the last before it that the data has. */
  date(key = "date") {
    const chosen = Prokop.query[key] ?? document.querySelector(`[data-date="${key}"]`).dataset.initial;
    return Words.addDays(this.data.start, this.data.firstDay + this.row(chosen) * this.data.every);
  },

  get level() {
    const level = this.data.levels[Prokop.query.level];
    return level?.places.length ? level : this.data.levels.regions;
  },

  get layer() {
    return this.data.scales[Prokop.query.layer] ? Prokop.query.layer : this.data.firstLayer;
  },

  get chosen() {
    return (Prokop.query.places ?? "").split("|").filter((place) => this.data.columns.has(place));
  },

  toggle(place) {
    if (!this.data.columns.has(place)) return;
    const others = this.chosen.filter((chosen) => chosen !== place);
    const places = this.chosen.includes(place) ? others : [...others, place].slice(-this.data.mostPlaces);
    Prokop.setControl("places", "choice", places);
    Prokop.change({ places: places.join("|") || null });
  },

  write(key, found) {
    const value = found[key];
    if (key === "alert") return `${found.levelWord} (${found.reason})`;
    if (value === null) return "–";
    if (key === "lower") {
      return Words.fill(this.data.words.range, { low: Words.number(value, 2), high: Words.number(found.upper, 2) });
    }
    // No estimate from such data is certain.
    if (key === "p_growing" && value > 0.99) return `>${Words.number(99)}%`;
    if (key === "p_growing" && value < 0.01) return `<${Words.number(1)}%`;
    if (key === "change") return `${Words.number(100 * value, 0, { signDisplay: "exceptZero" })}%`;
    if (key === "p_growing" || key === "positivity") return `${Words.number(100 * value, key === "positivity" ? 1 : 0)}%`;
    return Words.number(value, { rt: 2, incidence: 1 }[key] ?? 0);
  },

  mark(found) {
    return { GROWING: "▲", LIKELY_GROWING: "△", LIKELY_FALLING: "▽", FALLING: "▼", STOPPED: "✕" }[found.state] ?? "";
  },

  /** "growing, doubling in about 12 days (backlog)" */
  status(found) {
    const days = this.mark(found) && found.rt !== null ? this.data.doubling[Math.round(100 * found.rt)] : null;
    const pace = days && Words.fill(this.data.words[days > 0 ? "doubles" : "halves"], { n: Words.number(Math.abs(days)) });
    return [found.words, pace].filter(Boolean).join(", ") + (found.flag ? ` (${this.data.flags[found.flag]})` : "");
  },

  interval(found) {
    if (found.rt === null) return "";
    return Words.fill(this.data.words.interval, { rt: this.write("rt", found), range: this.write("lower", found) });
  },
};

{
  let source = null;
  let drawn = null;
  let frame = null;

  async function load(element) {
    const response = await fetch(element.dataset.mapSource).catch(() => null);
    if (element !== source) return;
    document.body.classList.toggle("disconnected", !response?.ok);
    if (!response?.ok) return setTimeout(() => load(element), 2000);
    const data = await response.json();
    Districts.data = { ...data, columns: new Map(data.places.map((place, column) => [place, column])) };
    drawn = null;
    draw();
    element.setAttribute("aria-busy", "false");
  }

  function draw() {
    frame = null;
    if (!Districts.data || !Prokop.page?.contains(source) || drawn === Prokop.query) return;
    drawn = Prokop.query;
    Districts.views.forEach((view) => view());
  }

  Prokop.watch(() => {
    const element = Prokop.page.querySelector("[data-map-source]");
    if (element && (element !== source || element.loaded !== element.dataset.mapSource)) {
      [source, element.loaded, Districts.data] = [element, element.dataset.mapSource, null];
      element.setAttribute("aria-busy", "true");
      load(element);
    }
    frame ??= element && requestAnimationFrame(draw);
  });
}
