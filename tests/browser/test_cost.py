import re

LOCKDOWN = "lockdown_days=66&lockdown_start=0&lockdown_strength=0.7"


def test_a_scenario_s_cost_follows_its_figures_and_downloads(visitor):
    visitor.open(f"/?preset=covid-by-age&{LOCKDOWN}&open=cost")
    shown = visitor.text("#cost-body table")
    assert "Tk 860 billion to 2.2 trillion" in shown
    assert "Not costed: Shielding the old" in shown
    assert "Present settings,858000000000" in visitor.download("#cost-body [data-csv]")
    assert "Tk 660 billion to 2.2" in visitor.type("cost_low", "10").text("#cost-body table")
    assert "your own figures" in visitor.text("#cost-body")
    assert "(cost_strength)" in visitor.type("cost_strength", "0").text("#cost-status")


def test_a_zone_costs_what_its_one_place_does(visit, address):
    visitor = visit(address, height=4000)
    plan = f"/plan?course=likely&plan_date=2021-03-20&{LOCKDOWN}"
    visitor.open(f"{plan}&zone=chosen&zone_places=Khulna&open=zone")
    zoned = re.search("Tk .*", visitor.page.locator("#totals-body .cost strong").inner_text())
    visitor.open(f"{plan}&place=Khulna&open=cost")
    assert zoned[0] in visitor.text("#options-body table")
    assert "Beaten by option 2" in visitor.text("#plan-cost-body table")
