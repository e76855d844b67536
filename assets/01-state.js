// The URL is the state. This file reads it, writes it, and opens the tab that it names.
// Dash loads the scripts in the order of their names.

window.dash_clientside = { ...window.dash_clientside, prokop: {} };

const Prokop = {
  query: {},
  page: null, // The element of the tab in view; null while another is on its way.
  listeners: [],

  /** Call `listener` whenever the settings or the page's elements have changed. */
  watch(listener) {
    this.listeners.push(listener);
  },

  setProps(id, props) {
    window.dash_clientside.set_props(id, props);
  },

  /** Change settings (null removes one) without redrawing the tab. */
  change(changes) {
    this.query = merged(this.query, changes);
    recordSoon();
    notify();
  },

  /** Change settings and redraw the tab, controls and all. If the server refuses, nothing changes. */
  redraw(changes = {}) {
    recordNow();
    history.pushState(null, "", location.href);
    openAddress(merged(this.query, changes), this.query);
  },

  /** Remember these settings as the ones to fall back on if a later link is damaged. */
  keep(query) {
    remember(location.pathname, query);
  },

  get prefix() {
    return JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
  },
};

const SHARED_KEYS = ["lang", "data"];
let recordTimer = null;
let shownPage = null;
let focusedBefore = null;

function merged(query, changes) {
  return Object.fromEntries(Object.entries({ ...query, ...changes }).filter(([, v]) => v !== null));
}

function queryOf(url) {
  return Object.fromEntries(new URLSearchParams(url.search));
}

function address(path, query) {
  return `${path}?${new URLSearchParams(query)}`;
}

function notify() {
  if (Prokop.page) Prokop.listeners.forEach((listener) => listener());
}

// Storage can be switched off or full; the page then only forgets.
function remember(path, query) {
  try {
    sessionStorage.setItem(`prokop:${path}`, JSON.stringify(query));
  } catch {}
}

function remembered(path) {
  try {
    return JSON.parse(sessionStorage.getItem(`prokop:${path}`));
  } catch {
    return null;
  }
}

/** One history entry for a whole drag: the first change adds it, and the rest rewrite it. */
function recordSoon() {
  if (recordTimer === null) history.pushState(null, "", address(location.pathname, Prokop.query));
  clearTimeout(recordTimer);
  recordTimer = setTimeout(recordNow, 350);
}

function recordNow() {
  if (recordTimer !== null) history.replaceState(null, "", address(location.pathname, Prokop.query));
  clearTimeout(recordTimer);
  recordTimer = null;
}

function go(path, query) {
  recordNow();
  if (path !== location.pathname) window.scrollTo(0, 0);
  history.pushState(null, "", address(path, query));
  openAddress();
}

function openAddress(query = queryOf(location), before = null) {
  clearTimeout(recordTimer);
  recordTimer = null;
  Prokop.page = null;
  focusedBefore = landmark(document.activeElement);
  // Holding the height keeps the reader's place while the panels fill again.
  document.body.style.minHeight = window.scrollY ? `${window.scrollY + window.innerHeight}px` : "";
  document.body.classList.add("opening");
  const path = location.pathname.slice(Prokop.prefix.length);
  const fallbacks = [before, remembered(location.pathname)].filter(Boolean);
  Prokop.setProps("route", { data: { path, query, fallbacks, at: Date.now() } });
}

/** What tells a control from the others, even after the page has been built afresh. */
function landmark(element) {
  return element.closest("[data-control]")?.dataset.control ?? (element.matches("a, button") ? element.textContent : null);
}

/** A keyboard user stays on the control that caused a redraw. Some controls arrive a little late. */
function restoreFocus() {
  if (focusedBefore === null || !Prokop.page) return;
  if (document.activeElement !== document.body) return (focusedBefore = null);
  const candidates = [...Prokop.page.querySelectorAll("a, button, input:not([tabindex='-1'])")];
  candidates.find((element) => landmark(element) === focusedBefore)?.focus({ preventScroll: true });
}

/** The server has the last word on the settings: it drops the damaged ones. */
function adopt(page) {
  shownPage = Prokop.page = page;
  Prokop.query = JSON.parse(page.dataset.query);
  document.title = page.dataset.page;
  document.documentElement.lang = page.dataset.language;
  document.body.classList.remove("opening");
  history.replaceState(null, "", address(page.dataset.movedTo || location.pathname, Prokop.query));
}

/** A tab opens as the visitor left it, if it is still on the same data. */
function tabQuery(link) {
  const shared = Object.fromEntries(SHARED_KEYS.map((key) => [key, Prokop.query[key] ?? null]));
  const last = remembered(link.pathname);
  return merged(last && !last.upload && (last.data ?? null) === shared.data ? last : {}, shared);
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-set]");
  if (button && Prokop.page) {
    if (button.dataset.toTop === "1") window.scrollTo(0, 0);
    Prokop.redraw(JSON.parse(button.dataset.set));
    return;
  }
  const link = event.target.closest("a[href]");
  const plainClick = !(event.ctrlKey || event.metaKey || event.shiftKey);
  if (link && plainClick && link.origin === location.origin && !link.matches("[download], [target]")) {
    event.preventDefault();
    go(link.pathname, link.dataset.tab ? tabQuery(link) : queryOf(link));
  }
});

document.addEventListener(
  "toggle",
  ({ target }) => {
    if (!target.dataset?.fold || !Prokop.page) return;
    const open = [...document.querySelectorAll("[data-fold][open]")].map((d) => d.dataset.fold);
    Prokop.query = merged(Prokop.query, { open: open.join(",") || null });
    history.replaceState(null, "", address(location.pathname, Prokop.query));
    notify();
  },
  true,
);

window.addEventListener("popstate", () => openAddress());

Prokop.watch(restoreFocus);

let started = false;
new MutationObserver((records) => {
  if (!started && document.getElementById("page")) {
    started = true;
    setTimeout(() => openAddress());
  }
  const page = document.querySelector("[data-page]");
  if (page && page !== shownPage) adopt(page);
  if (Prokop.page?.querySelector("[data-redraw]")) return openAddress(Prokop.query);
  if (records.some(({ target }) => !target.closest?.(".js-plotly-plot"))) notify();
}).observe(document.body, { childList: true, subtree: true, attributeFilter: ["data-receipt"] });
