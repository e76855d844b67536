// Alert levels on the Districts tab. They are weekly, while the other figures are daily.
{
  const [USUAL, WATCH, EPIDEMIC] = [1, 2, 3];

  /** The level of the last week that had ended by a date. `alert` is null where it is unknown. */
  Districts.readAlert = (column, date) => {
    const { alerts, populations } = Districts.data;
    if (!alerts) return { alert: null };
    const week = Math.floor((Date.parse(date) - Date.parse(alerts.firstEnd)) / (7 * 864e5));
    const value = (key) => alerts.series[key].values[column]?.[week] ?? null;
    const [level, levelWord, reason] = alerts.reasons[value("reason") ?? 0];
    const [weekCases, threshold] = [value("cases"), value("threshold")];
    const size = (weekCases ?? 0) / (populations[column] ?? 1e10);
    // An unknown level may hide an epidemic, so it goes before a usual one.
    const rank = level === USUAL ? 0 : level || (weekCases === null ? -1 : 1);
    return {
      alert: level || null,
      levelWord,
      reason,
      weekCases,
      threshold,
      weekEnd: Words.addDays(alerts.firstEnd, 7 * week),
      rule: alerts.rules[value("basis") ?? 0],
      urgency: rank + Math.min(size, 0.99),
    };
  };

  /** Levels lead unless the map shows growth, or no place has one on this date. */
  Districts.byLevel = (rows) => !["rt", "p_growing"].includes(Districts.layer) && rows.some((row) => row.alert);

  Districts.alerted = (rows, level) =>
    rows.filter((row) => (level ? row.alert === level : row.alert > USUAL)).sort((a, b) => b.urgency - a.urgency);

  Districts.levelHeadline = (rows, listing) => {
    const { words } = Districts.data;
    const date = Words.date(rows[0].weekEnd);
    if (rows.length === 1) {
      return Words.fill(words.oneLevel, { place: rows[0].name, date, level: rows[0].levelWord, reason: rows[0].reason });
    }
    const [epidemic, watch] = [EPIDEMIC, WATCH].map((level) => Districts.alerted(rows, level));
    const pattern = epidemic.length ? words.epidemic : watch.length ? words.watchOnly : words.allUsual;
    return Words.fill(pattern, {
      date,
      n: Words.number(epidemic.length),
      all: Words.number(rows.filter((row) => epidemic.length || row.alert).length),
      noun: Districts.level.noun,
      worst: listing((epidemic.length ? epidemic : watch).slice(0, 2).map((row) => row.shortName)),
    });
  };

  Districts.levelDetail = (row) => {
    if (!row.alert) return "";
    const [cases, threshold] = [row.weekCases, row.threshold].map((n) => Words.number(n));
    return Words.fill(Districts.data.words.levelDetail, { cases, threshold, date: Words.date(row.weekEnd) });
  };

  Districts.levelSummary = (rows) => {
    const counts = Object.entries({ watchCount: WATCH, usualCount: USUAL, unknownCount: null }).flatMap(([key, level]) => {
      const n = rows.filter((row) => row.alert === level).length;
      return n ? [Words.fill(Districts.data.words[key], { n: Words.number(n) })] : [];
    });
    const first = rows.length > 1 ? counts : [`${Districts.levelDetail(rows[0])}.`];
    return [...first, ...new Set(rows.filter((row) => row.alert).map((row) => row.rule))].join(" ");
  };
}
