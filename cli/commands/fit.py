import click

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry import fit_ipts68, sensor_to_json
from tripoint.engine.thermometry.its90.fit import ratios_of, residuals, sensor_through
from tripoint.engine.thermometry.its90.subranges import points_of
from tripoint.records.batch.fixed_points import read_fixed_points, read_point_rows


@click.command("fit")
@click.argument("file")
@click.option("--scale", type=click.Choice(["ipts68", "its90"]), required=True, help="The temperature scale.")
@click.option(
    "--subrange",
    "subranges",
    type=int,
    multiple=True,
    metavar="N",
    help="An ITS-90 sub-range as NIST numbers them, 1 to 11; may be repeated. Default: the widest possible.",
)
def command(file: str, scale: str, subranges: tuple[int, ...]) -> None:
    """Fit a thermometer to its fixed points and print its sensor file.

    FILE has the columns point and r_ohm, and optionally t_c, the actual temperature; - is standard input.
    """
    if scale == "ipts68":
        if subranges:
            raise InputError(tr("Only ITS-90 has sub-ranges."))
        click.echo(sensor_to_json(fit_ipts68(*read_fixed_points(file))))
        return
    r_tpw_ohm, ratios = ratios_of(read_point_rows(file))
    sensor = sensor_through(r_tpw_ohm, ratios, subranges)
    found: dict[int, dict[str, float]] = {}
    for off in residuals(sensor, ratios):
        found.setdefault(off.subrange, {})[off.point] = round(off.mk, 4)
        label = tr("Residual at {point}, sub-range {subrange}", point=off.point, subrange=off.subrange)
        click.echo(f"{label}: {fixed(off.mk, 2, signed=True)} mK", err=True)
    for point in ratios:
        if point not in points_of(sensor.subranges) and not any(point in each for each in found.values()):
            click.echo(tr("The point {point} lies outside these sub-ranges, and is not used.", point=point), err=True)
    click.echo(sensor_to_json(sensor, **({"residuals_mk": found} if found else {})))
