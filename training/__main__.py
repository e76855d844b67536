from pathlib import Path

import click

from prokop.analysis import datasets
from prokop.data.learned import dengue_calendar, forecast_networks
from prokop.data.sources import downloads
from prokop.training import calendars, corpus, examples, fitting


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--output", type=click.Path(path_type=Path), default=forecast_networks.PATH)
def main(folder: Path, output: Path) -> None:
    """Learn the default forecast from FOLDER's count files, the countries, and simulations."""
    outbreaks = corpus.from_folder(folder)
    if not outbreaks:
        raise click.UsageError(f"{folder} has no count files. docs/files.md describes them.")
    outbreaks |= corpus.countries(downloads.locate())
    found = examples.of_each(outbreaks)
    names = [*found, "simulations"]
    networks = fitting.fit_all(examples.with_simulations(found.values()))
    forecast_networks.save(networks, names, output)
    click.echo(f"Learned from {', '.join(names)}. Wrote {output}.")
    if (folder / calendars.MONTHLY_FILE).exists() and downloads.locate(downloads.DENGUE_YEARS):
        path = output.with_name(dengue_calendar.PATH.name)
        daily = datasets.choose(downloads.DENGUE_YEARS).nation
        dengue_calendar.save(calendars.of_bangladesh(folder, daily), path)
        click.echo(f"Fitted dengue's calendar to {calendars.MONTHLY_FILE}. Wrote {path}.")


if __name__ == "__main__":
    main()
