// The Districts tab's map, recoloured in the browser.
{
  /** Where a value lies on a scale of five stops, from 0 to 4. */
  function position(value, { stops }) {
    const above = stops.findIndex((stop) => stop > value);
    if (above <= 0) return above === 0 ? 0 : 4;
    return above - 1 + (value - stops[above - 1]) / (stops[above] - stops[above - 1]);
  }

  function hover(found) {
    const { layer } = Districts;
    const shown = layer === "rt" ? "" : `${Districts.data.words[layer]}: ${Districts.write(layer, found)}`;
    const lines = (layer === "alert" ? [shown, Districts.levelDetail(found), Districts.status(found)] : [Districts.status(found), Districts.interval(found), shown]).filter(Boolean);
    return [`<b>${Words.escape(found.name)}</b>`, ...lines.map(Words.escape)].join("<br>");
  }

  function tracesFor(date, geo, room) {
    const { data, layer, level, chosen } = Districts;
    const scale = data.scales[layer];
    const rows = level.outlined.map((place) => Districts.read(place, date));
    const marked = rows.filter(Districts.mark);
    const markColour = (row) => (row[layer] === null ? "#1d1d1b" : scale.textColours[Math.round(position(row[layer], scale))]);
    const centres = new Map(level.frame?.centres);
    const degrees = (axis) => marked.map((row) => centres.get(row.place)?.[axis] ?? null);
    const markedAt = level.frame ? { locations: undefined, lon: degrees(0), lat: degrees(1) } : { locations: marked.map((row) => row.place) };
    const common = { geo, geojson: level.shapes, locations: level.outlined, showlegend: false };
    const area = {
      ...common,
      type: "choropleth",
      text: rows.map(hover),
      hoverinfo: "text",
      showscale: false,
      zmin: 0,
      zmax: 4,
      marker: { line: { color: "white", width: 0.6 } },
    };
    const outlined = chosen.filter((place) => level.outlined.includes(place));
    const clear = [[0, "rgba(0,0,0,0)"], [1, "rgba(0,0,0,0)"]];
    return [
      { ...area, z: rows.map((row) => (row[layer] === null ? 0 : null)), colorscale: [[0, data.noValue], [1, data.noValue]] },
      {
        ...area,
        z: rows.map((row) => (row[layer] === null ? null : position(row[layer], scale))),
        colorscale: scale.colours.map((colour, stop) => [stop / 4, colour]),
      },
      ...level.borders.map((borders) => ({ ...borders, geo })),
      { ...area, locations: outlined, z: outlined.map(() => 0), colorscale: clear, hoverinfo: "skip", marker: { line: { color: "#1d1d1b", width: 2.2 } } },
      { ...common, type: "scattergeo", mode: "text", ...markedAt, text: marked.map(Districts.mark), textfont: { size: 10, color: marked.map(markColour) }, hoverinfo: "skip" },
      ...Districts.nameTraces(rows, geo, room),
    ];
  }

  /** For places that have no shapes: the highest, with the other date's values beside them. */
  function rankedFigure(dates) {
    const { data, layer, level } = Districts;
    const scale = data.scales[layer];
    const top = level.places
      .map((place) => Districts.read(place, dates.at(-1)))
      .filter((row) => row[layer] !== null)
      .sort((a, b) => b[{ rt: "lower", alert: "urgency" }[layer] ?? layer] - a[{ rt: "lower", alert: "urgency" }[layer] ?? layer])
      .slice(0, data.ranked.most);
    const traces = dates.map((date, i) => {
      const rows = top.map(({ place }) => Districts.read(place, date));
      const colours = { color: rows.map((row) => position(row[layer], scale)), colorscale: scale.colours.map((c, stop) => [stop / 4, c]), cmin: 0, cmax: 4 };
      return {
        type: "bar",
        orientation: "h",
        name: Words.date(date),
        y: rows.map((row) => Words.escape(row.name)),
        x: rows.map((row) => row[layer === "alert" ? "weekCases" : layer]),
        text: rows.map((row) => `${layer === "alert" ? `${Words.number(row.weekCases)} ${row.levelWord}` : Districts.write(layer, row)} ${Districts.mark(row)}`),
        textposition: "outside",
        cliponaxis: false,
        customdata: rows.map((row) => row.place),
        hovertext: rows.map(hover),
        hoverinfo: "text",
        marker: { ...(i === dates.length - 1 ? colours : { color: data.noValue }), line: { color: "#6b6b66", width: 0.5 } },
      };
    });
    const layout = structuredClone(data.ranked.layout);
    Object.assign(layout.yaxis, { autorange: false, range: [Math.max(top.length, 6) - 0.5, -0.5] });
    return { data: traces, layout: { ...layout, xaxis: { visible: false }, margin: { l: 8, r: 60, t: 8, b: 8 } } };
  }

  function mapFigure(dates) {
    const layout = { dragmode: false, margin: { l: 0, r: 0, t: 0, b: 0 }, hoverlabel: { bgcolor: "white" }, annotations: [] };
    const { frame } = Districts.level;
    const framed = frame && { fitbounds: false, lonaxis: { range: frame.lon }, lataxis: { range: frame.lat } };
    const { clientWidth, clientHeight } = document.getElementById("map");
    const room = { width: clientWidth / dates.length, height: clientHeight };
    const data = dates.flatMap((date, i) => {
      const geo = i ? "geo2" : "geo";
      layout[geo] = { ...structuredClone({ ...Districts.data.geo, ...framed }), domain: { x: [i / dates.length, (i + 1) / dates.length], y: [0, 1] } };
      if (dates.length > 1) {
        layout.annotations.push({ text: `<b>${Words.date(date)}</b>`, x: i / 2 + 0.34, y: 0.97, xref: "paper", yref: "paper", xanchor: "center", showarrow: false });
      }
      return tracesFor(date, geo, room);
    });
    return { data, layout };
  }

  function drawMap() {
    if (!Districts.data || !document.getElementById("map")) return;
    const dates = Prokop.query.two === "1" ? [Districts.date("date2"), Districts.date()] : [Districts.date()];
    Prokop.setProps("map", { figure: (Districts.level.shapes ? mapFigure : rankedFigure)(dates) });
    for (const legend of document.querySelectorAll("[data-legend]")) {
      legend.classList.toggle("shown", legend.dataset.legend === Districts.layer);
    }
    const { key, named, allNamed } = Districts.data.words;
    Words.show(document.getElementById("map-key"), Districts.level.frame ? `${key} ${Districts.namesAll() ? allNamed : named}` : key);
  }

  Districts.views.push(drawMap);
  window.addEventListener("resize", drawMap);

  window.dash_clientside.prokop.mapClicked = (click) => {
    if (!click || !Districts.data) return;
    Districts.toggle(click.points[0].location ?? click.points[0].customdata);
    Prokop.setProps("map", { clickData: null }); // So that a second click on the same place counts.
  };
}
