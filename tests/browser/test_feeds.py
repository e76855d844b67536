import datetime as dt

from serving import running, wait_until


def test_a_feed_loads_by_itself_and_one_that_cannot_says_so(visit, tmp_path):
    rows = [f"{dt.date(2024, 9, 1) + dt.timedelta(day)},Feni,{50 + day % 5}" for day in range(40)]
    (tmp_path / "a.csv").write_text("\n".join(["date,region,cases", *rows]))
    (tmp_path / "feeds.toml").write_text(
        '[ward]\ntitle = "<b>Ward</b>"\ndisease = "cholera"\npath = "a.csv"\ndefault = true\n'
        '[gone]\ndisease = "dengue"\npath = "gone.csv"'
    )
    with running(PROKOP_HOME=tmp_path, PROKOP_FEEDS=tmp_path / "feeds.toml") as (address, _process):
        wait_until((tmp_path / "feeds/gone.json").exists)
        visitor = visit(address).open("/forecast")
        assert "11 to 17 October: about" in visitor.text("h1")
        for words in ("<b>Ward</b>, to 10 Oct 2024", "Refreshed", "Cholera"):
            assert words in visitor.text(".data-strip")
        visitor.click("Change data").click("gone")
        assert "has no data yet" in visitor.text("h1")
        assert "could not be reached" in visitor.text(".data-strip")
        assert "gone.csv" not in visitor.text("body")
        visitor.page.close()
