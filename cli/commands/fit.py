import click

from tripoint.engine.thermometry import fit_ipts68, sensor_to_json
from tripoint.records.batch.fixed_points import read_fixed_points


@click.command("fit")
@click.argument("file")
@click.option("--scale", type=click.Choice(["ipts68"]), required=True, help="The temperature scale.")
def command(file: str, scale: str) -> None:
    """Fit a thermometer to its fixed points and print its sensor file.

    FILE has the columns point and r_ohm, and optionally t_c, the actual temperature; - is standard input.
    """
    click.echo(sensor_to_json(fit_ipts68(*read_fixed_points(file))))
