"""Opening the page in Chromium, with the slim plotly.js and with the full one."""

import tempfile
from collections.abc import Iterator
from statistics import median

from driving import Visitor
from measuring import BULLETIN, Row
from playwright.sync_api import Browser, CDPSession, sync_playwright
from serving import launch_chromium, running

_TABS = ("/", "/districts", "/forecast", "/plan", "/data", "/methods")
_MOBILE_LINK = {
    "offline": False,
    "latency": 150,
    "downloadThroughput": 1.6e6 / 8,
    "uploadThroughput": 750e3 / 8,
}
# From the navigation's start to the frame after a chart has a curve in it.
_TIME_FIRST_CHART = """window.firstChart = new Promise((done) => {
  const look = () => document.querySelector(".js-plotly-plot .js-line")
    ? setTimeout(() => done(performance.now())) : requestAnimationFrame(look);
  look();
})"""


def loading() -> Iterator[Row]:
    with (
        tempfile.TemporaryDirectory() as home,
        running(PROKOP_HOME=home, PROKOP_PLOTLY="slim") as (slim, _),
        running(PROKOP_HOME=home, PROKOP_PLOTLY="full") as (full, _),
        sync_playwright() as playwright,
    ):
        browser = launch_chromium(playwright)
        repeats = []
        for name, address, target in (("slim", slim, 1), ("full", full, 2)):
            firsts, agains = zip(*(_bytes(browser, address, tab) for tab in _TABS), strict=True)
            repeats += agains
            yield Row(
                f"First load of the heaviest tab, with the {name} plotly.js",
                f"{max(firsts) / 1e6:.2f} MB (Scenarios {firsts[0] / 1e6:.2f} MB)",
                f"{target} MB",
                max(firsts) <= target * 1e6,
            )
        again = max(repeats)
        yield Row(
            "A repeat visit to the heaviest tab", f"{again / 1e3:.0f} kB", "150 kB", again <= 150e3
        )
        turns = [[_first_chart(browser, address) for address in (slim, full)] for _ in range(3)]
        ours, peer = map(median, zip(*turns, strict=True))
        yield Row(
            "First chart on a mobile link, slim beside full",
            f"{ours / peer:.2f} of the time ({ours:.1f} s against {peer:.1f} s)",
            "0.6",
            ours <= 0.6 * peer,
        )
        times, sizes = zip(*(_bulletin(browser, slim) for _ in range(3)), strict=True)
        yield Row(
            "The bulletin of 64 districts on a mobile link",
            f"{median(times):.1f} s and {max(sizes) / 1e3:.0f} kB; "
            f"{median(times) / ours:.2f} of the first chart's time",
            "1.5 s, 200 kB",
            median(times) <= 1.5 and max(sizes) <= 200e3,
        )


def _bulletin(browser: Browser, address: str) -> tuple[float, int]:
    """Seconds until it has loaded, and its bytes before compression."""
    visitor, network = _newcomer(browser, address)
    network.send("Network.emulateNetworkConditions", _MOBILE_LINK)
    size = len(visitor.page.goto(address + BULLETIN).body())
    loaded = visitor.page.evaluate("performance.getEntriesByType('navigation')[0].loadEventStart")
    visitor.page.context.close()
    return loaded / 1000, size


def _newcomer(browser: Browser, address: str) -> tuple[Visitor, CDPSession]:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    return Visitor(page, address), network


def _bytes(browser: Browser, address: str, path: str) -> tuple[int, int]:
    """Those of a first visit, and of a second."""
    visitor, network = _newcomer(browser, address)
    received = []
    network.on("Network.loadingFinished", lambda event: received.append(event["encodedDataLength"]))
    visitor.open(path).page.wait_for_timeout(1000)
    first = sum(received)
    visitor.page.goto("about:blank")
    visitor.open(path).page.wait_for_timeout(1000)
    visitor.page.context.close()
    return first, sum(received) - first


def _first_chart(browser: Browser, address: str) -> float:
    visitor, network = _newcomer(browser, address)
    network.send("Network.emulateNetworkConditions", _MOBILE_LINK)
    visitor.page.add_init_script(_TIME_FIRST_CHART)
    visitor.page.goto(address, wait_until="commit")
    visitor.page.wait_for_selector(".js-plotly-plot .js-line", state="attached")
    seconds = visitor.page.evaluate("firstChart") / 1000
    visitor.page.context.close()
    return seconds
