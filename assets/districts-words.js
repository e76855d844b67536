// The Districts tab's headline, its warnings, and a line on each chosen place.
{
  const { element } = Words;

  function listing(names) {
    if (names.length < 2) return names.join("");
    return Words.fill(Districts.data.words.list, { first: names.slice(0, -1).join(", "), last: names.at(-1) });
  }

  function headline(rows, date) {
    const { words } = Districts.data;
    if (Districts.byLevel(rows)) return Districts.levelHeadline(rows, listing);
    if (rows.length === 1) return Words.fill(words.onePlace, { place: rows[0].name, date: Words.date(date), status: Districts.status(rows[0]) });
    // By the lower bound, so that a small, noisy place does not top the list by luck.
    const growing = rows.filter((row) => row.state === "GROWING").sort((a, b) => b.lower - a.lower);
    const pattern = growing.length ? words.growing : rows.some((row) => row.rt !== null) ? words.noneGrowing : words.noEstimates;
    return Words.fill(pattern, {
      date: Words.date(date),
      n: Words.number(growing.length),
      all: Words.number(rows.length),
      noun: Districts.level.noun,
      worst: listing(growing.slice(0, 2).map((row) => row.shortName)),
    });
  }

  function summary(rows) {
    const count = (...states) => Words.number(rows.filter((row) => states.includes(row.state)).length);
    return Words.fill(Districts.data.words.summary, {
      likely: count("LIKELY_GROWING"),
      falling: count("FALLING", "LIKELY_FALLING"),
      flat: count("FLAT", "UNCLEAR"),
      blank: count("NO_REPORTS", "TOO_FEW", "TOO_EARLY"),
      silent: count("STOPPED"),
    });
  }

  function placeLine(place, date) {
    const found = Districts.read(place, date);
    const words = [found.alert && Districts.write("alert", found), Districts.status(found), Districts.interval(found)].filter(Boolean).join(" · ");
    const plan = address(`${Prokop.prefix}plan`, { ...Prokop.query, plan_from: place, plan_date: date });
    const link = found.rt === null || found.cases === null ? "" : element("a", { href: plan, className: "button" }, Districts.data.words.plan);
    return element("p", {}, element("span", {}, element("strong", {}, found.name), ` ${words} `), link);
  }

  Districts.views.push(() => {
    const { data, chosen } = Districts;
    const date = Districts.date();
    const rows = Districts.level.places.map((place) => Districts.read(place, date));
    Words.show(document.getElementById("map-headline"), headline(rows, date));
    const dates = Prokop.query.two === "1" ? [date, Districts.date("date2")] : [date];
    const cautions = data.cautions.filter(([first, last]) => dates.some((d) => first <= d && d <= last));
    Words.show(document.getElementById("map-summary"), Districts.byLevel(rows) ? Districts.levelSummary(rows) : rows.length > 1 ? summary(rows) : Districts.interval(rows[0]));
    document.getElementById("map-cautions").replaceChildren(
      ...[...new Set(cautions.map((caution) => caution[2]))].map((text) => element("p", { className: "notice warning" }, text)),
    );
    const places = chosen.length ? chosen : [data.whole];
    document.getElementById("map-chosen").replaceChildren(...places.map((place) => placeLine(place, date)));
  });
}
