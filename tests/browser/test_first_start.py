import threading

from serving import file_server, running, serve_after

from prokop.data.sources import downloads


def test_with_no_data_the_page_says_that_it_is_simulated(visit, tmp_path):
    with running(PROKOP_HOME=tmp_path, PROKOP_SOURCES=None) as (address, _):
        visitor = visit(address).open("/districts")
        assert visitor.traces("#map")
        assert "Simulated outbreak" in visitor.click("Try again").text(".data-strip")
        assert "20,249" in visitor.click("Scenarios").text("h1")
        for chart in ("#scenario-trajectories", "#scenario-lockdowns"):
            # No simulated count stands in for what was reported.
            assert not [trace for trace in visitor.traces(chart) if "fill" in trace]
        visitor.page.close()  # Or it would go on asking a server that has stopped.


def test_a_failed_download_can_be_retried_while_the_page_is_in_use(visit, tmp_path, bangladesh):
    files = {path.name: path.read_bytes() for path in downloads.locate(None).values()}
    mended, released = threading.Event(), threading.Event()

    def answer(name):
        if not mended.is_set():
            return files[name][:1000], len(files[name])
        released.wait(120)
        return files[name], len(files[name])

    with (
        file_server(answer) as mirror,
        running(
            serve_after(
                "from prokop.data.sources import downloads; downloads._SILENCE_SECONDS = 120"
            ),
            PROKOP_HOME=tmp_path,
            PROKOP_SOURCES=None,
            PROKOP_OFFLINE=None,
            PROKOP_MIRROR=mirror,
        ) as (address, _),
    ):
        visitor = visit(address).open("/")
        strip = visitor.page.locator(".data-strip")
        strip.filter(has_text="could not be downloaded").wait_for()
        mended.set()
        visitor.settle().click("Try again")
        strip.filter(has_text="downloading").wait_for()
        visitor.settle().type("isolation", "0.3")
        released.set()
        visitor.page.get_by_text("Johns Hopkins").first.wait_for()
        assert visitor.settle().query["isolation"] == "0.3"
        visitor.page.close()


def test_the_page_uses_what_arrived_and_takes_up_the_rest_later(visit, tmp_path, bangladesh):
    files = {path.name: path.read_bytes() for path in downloads.locate(None).values()}
    refused = {downloads.SOURCES["deaths"].name}

    def answer(name):
        return (files[name], len(files[name])) if name in files.keys() - refused else (404, {})

    with (
        file_server(answer) as mirror,
        running(
            PROKOP_HOME=tmp_path, PROKOP_SOURCES=None, PROKOP_OFFLINE=None, PROKOP_MIRROR=mirror
        ) as (address, _),
    ):
        visitor = visit(address).open("/districts")
        visitor.page.get_by_text("HTTP 404").wait_for()
        assert "Missing: national deaths." in visitor.settle().text(".data-strip")
        assert visitor.traces("#map")
        refused.clear()
        visitor.click("Try again").page.get_by_text("Johns Hopkins").first.wait_for()
        assert "Missing" not in visitor.settle().text(".data-strip")
        visitor.page.close()


def test_a_page_with_no_room_to_wait_still_opens_as_asked(visit, tmp_path, bangladesh):
    crowded = "from prokop.analysis import jobs; jobs._SEATS, jobs._STANDING_SECONDS = 0, 0.001"
    with running(serve_after(crowded), PROKOP_HOME=tmp_path) as (address, _):
        visitor = visit(address).open("/plan?place=Sylhet&plan_date=2021-03-27&lockdown_days=21")
        visitor.page.locator("#course-headline").filter(has_text="beds").wait_for()
        assert visitor.settle().query["lockdown_days"] == "21"
        assert "Sylhet" in visitor.text(".kicker")
        assert not visitor.text("#link-problems")
        visitor.page.close()
