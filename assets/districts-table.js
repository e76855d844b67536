// The Districts tab's sortable table, which is also the keyboard's way round the map.
{
  const { element } = Words;
  const NUMBERS = ["rt", "lower", "p_growing", "cases", "incidence", "positivity", "change"];
  const FILE_COLUMNS = ["rt", "lower", "upper", "p_growing", "cases", "incidence", "positivity", "change"];
  const MINOR = ["p_growing", "incidence", "positivity", "change", "lower"];

  function sorted(rows, key, descending) {
    const value = (row) => (key === "place" ? row.name : row[key === "alert" ? "urgency" : key]);
    const order = (a, b) => (key === "place" ? a.localeCompare(b, Words.locale) : a - b);
    const known = rows.filter((row) => value(row) !== null);
    known.sort((a, b) => order(value(a), value(b)) * (descending ? -1 : 1));
    return [...known, ...rows.filter((row) => value(row) === null)];
  }

  function headCell(key, sortKey, descending) {
    const next = key === sortKey ? !descending : key !== "place";
    const button = element("button", { id: `sort-${key}`, onclick: () => Prokop.change({ sort: (next ? "-" : "") + key }) }, Districts.data.words[key]);
    const cell = element("th", { className: NUMBERS.includes(key) ? "" : "words" }, button);
    cell.classList.toggle("minor", MINOR.includes(key));
    if (key === sortKey) cell.ariaSort = descending ? "descending" : "ascending";
    return cell;
  }

  function bodyRow(found, keys, chosen) {
    const id = `pick-${Districts.data.columns.get(found.place)}`;
    const box = element("input", { id, type: "checkbox", checked: chosen.includes(found.place), onchange: () => Districts.toggle(found.place) });
    return element(
      "tr",
      { className: box.checked ? "marked" : "" },
      element("td", { className: "words" }, element("label", {}, box, " ", found.name)),
      ...(Districts.data.alerts ? [element("td", { className: `words level-${found.alert}`, title: Districts.levelDetail(found) }, found.levelWord, element("small", {}, found.reason))] : []),
      element("td", { className: "words" }, `${Districts.mark(found)} ${Districts.status(found)}`),
      ...keys.map((key) => element("td", { className: MINOR.includes(key) ? "minor" : "" }, Districts.write(key, found))),
    );
  }

  Districts.views.push(() => {
    if (!document.getElementById("map-table")) return;
    const { data, level, chosen } = Districts;
    const date = Districts.date();
    const keys = NUMBERS.filter((key) => data.scales[key] || !["incidence", "positivity"].includes(key));
    const columns = ["place", ...(data.alerts ? ["alert"] : []), "status", ...keys];
    const read = level.places.map((place) => Districts.read(place, date));
    const asked = columns.includes(Prokop.query.sort?.replace("-", "")) ? Prokop.query.sort : Districts.byLevel(read) ? "-alert" : "-lower";
    const [sortKey, descending] = [asked.replace("-", ""), asked.startsWith("-")];
    const rows = sorted(read, sortKey, descending);
    const table = element(
      "table",
      {},
      element("thead", {}, element("tr", {}, ...columns.map((key) => headCell(key, sortKey, descending)))),
      element("tbody", {}, ...rows.map((found) => bodyRow(found, keys, chosen))),
    );
    table.numbers = () => [
      ["region", "date", "status", "rt", "lower", "upper", "p_growing", "weekly_cases", "weekly_cases_per_100k", "positivity", "weekly_change", ...(data.alerts ? ["level"] : [])],
      ...rows.map((row) => [row.name, date, row.words, ...FILE_COLUMNS.map((key) => row[key] && Number(row[key].toFixed(3))), ...(data.alerts ? [row.levelWord] : [])]),
    ];
    const [holder, focused] = [document.getElementById("map-table"), document.activeElement];
    const hadFocus = holder.contains(focused) && focused.id;
    holder.replaceChildren(table);
    if (hadFocus) document.getElementById(hadFocus)?.focus({ preventScroll: true });
    Words.show(document.getElementById("map-table-title"), Words.fill(data.words.tableTitle, { noun: level.noun, date: Words.date(date) }));
  });
}
