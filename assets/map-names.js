// Names on the Districts tab's map, placed so that none covers another.
{
  const SIZE = 12;
  const LINE = 17;
  const FONT_COLOUR = "#1d1d1b";
  const HALO = ["1px 1px", "-1px 1px", "1px -1px", "-1px -1px", "0 0", "0 0"].map((at) => `${at} 2px white`).join(", ");
  const DIRECTIONS = [[0, -1], [0, 1], [1, 0], [-1, 0], [0.7, -0.7], [-0.7, -0.7], [0.7, 0.7], [-0.7, 0.7]];
  const GAPS = [6, 16, 26, 42, 62, 86];
  const pen = document.createElement("canvas").getContext("2d");

  const mercator = (lat) => (Math.asinh(Math.tan((lat * Math.PI) / 180)) * 180) / Math.PI;
  const latitude = (y) => (Math.atan(Math.sinh((y * Math.PI) / 180)) * 180) / Math.PI;
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  const touch = (a, b) => Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

  /** Degrees to pixels and back, as Plotly fits the frame into the room. */
  const projection = ({ lon, lat }, room) => {
    const [across, down] = [lon[1] - lon[0], mercator(lat[1]) - mercator(lat[0])];
    const scale = Math.min(room.width / across, room.height / down);
    return {
      width: across * scale,
      height: down * scale,
      pixels: ([east, north]) => ({ x: (east - lon[0]) * scale, y: (mercator(lat[1]) - mercator(north)) * scale }),
      degrees: ({ x, y }) => [lon[0] + x / scale, latitude(mercator(lat[1]) - y / scale)],
    };
  };

  Districts.namesAll = () => Districts.level.outlined.length <= 8;

  /** The chosen first, then the worst as the headline ranks them. A map of few places names all. */
  const worthNaming = (rows, most) => {
    const { chosen, layer } = Districts;
    const byGrowth = layer === "rt" || layer === "p_growing";
    const sure = (row) => Number(row.state === "GROWING");
    const highest = rows
      .filter((row) => (byGrowth ? ["GROWING", "LIKELY_GROWING"].includes(row.state) : row[layer] > 0))
      .sort((a, b) => (byGrowth ? sure(b) - sure(a) || b.lower - a.lower : b[layer] - a[layer]));
    const worst = layer === "alert" ? Districts.alerted(rows) : highest;
    const picked = rows.filter((row) => chosen.includes(row.place));
    return [...new Set([...picked, ...worst.slice(0, most), ...(Districts.namesAll() ? rows : [])])];
  };

  /** The free spot that is nearest to the place and hides the fewest marks. */
  const spotFor = (centre, width, view, taken, marks) => {
    const spots = GAPS.flatMap((gap) =>
      DIRECTIONS.map(([right, down]) => ({
        x: clamp(centre.x + right * gap + (Math.sign(right) * width) / 2, width / 2, view.width - width / 2),
        y: clamp(centre.y + down * gap + (Math.sign(down) * LINE) / 2, LINE, view.height - LINE),
        width,
        height: LINE,
        gap,
      })),
    );
    const cost = (spot) => spot.gap + (view.width / 30) * marks.filter((mark) => touch(spot, mark)).length;
    return spots.filter((spot) => !taken.some((other) => touch(spot, other))).sort((a, b) => cost(a) - cost(b))[0];
  };

  const nearestEdge = (spot, { x, y }) => ({
    x: clamp(x, spot.x - spot.width / 2 + 2, spot.x + spot.width / 2 - 2),
    y: clamp(y, spot.y - LINE / 2 + 2, spot.y + LINE / 2 - 2),
  });

  /** Two traces: the lines that lead to the names, and the names. */
  Districts.nameTraces = (rows, geo, room) => {
    const { frame } = Districts.level;
    if (!frame || !room.width || !room.height) return [];
    const view = projection(frame, room);
    const centres = new Map(frame.centres.map(([place, centre]) => [place, view.pixels(centre)]));
    const dot = (row) => ({ ...centres.get(row.place), width: 7, height: 7 });
    const located = rows.filter((row) => centres.has(row.place));
    const named = worthNaming(located, view.width < 340 ? 3 : 5);
    const [taken, marks] = [named.map(dot), located.filter(Districts.mark).map(dot)];
    const family = getComputedStyle(document.body).fontFamily;
    pen.font = `bold ${SIZE}px ${family}`;
    const [spots, texts, leads] = [[], [], []];
    for (const row of named) {
      const centre = centres.get(row.place);
      const spot = spotFor(centre, pen.measureText(row.shortName).width + 6, view, taken, marks);
      if (!spot) continue;
      const name = Words.escape(row.shortName);
      taken.push(spot);
      spots.push(view.degrees(spot));
      texts.push(Districts.chosen.includes(row.place) ? `<b>${name}</b>` : name);
      if (spot.gap > GAPS[0]) leads.push(view.degrees(centre), view.degrees(nearestEdge(spot, centre)), [null, null]);
    }
    const trace = (points) => ({
      type: "scattergeo",
      geo,
      lon: points.map((point) => point[0]),
      lat: points.map((point) => point[1]),
      hoverinfo: "skip",
      showlegend: false,
    });
    return [
      { ...trace(leads), mode: "lines", line: { color: FONT_COLOUR, width: 1 } },
      { ...trace(spots), mode: "text", text: texts, textfont: { family, size: SIZE, color: FONT_COLOUR, shadow: HALO }, meta: { names: true } },
    ];
  };
}
