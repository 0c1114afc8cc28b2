import csv
import subprocess
import sys

from click.testing import CliRunner

from tripoint.cli.main import main
from tripoint.devices.simulators.base import simulator_for
from tripoint.devices.simulators.server import serve


def read(*arguments):
    result = CliRunner().invoke(main, ["read", *map(str, arguments)])
    return result, [(row["value"], row["unit"], row["status"]) for row in csv.DictReader(result.stdout.splitlines())]


def test_read_reads_what_simulate_serves():
    command = [sys.executable, "-m", "tripoint.cli", "simulate", "ptb330", "--fault", "lf"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as simulator:
        try:
            port = simulator.stdout.readline().strip()
            results = [read("ptb330", port, "--count", 2, "--quantity", name) for name in ("pressure", "humidity")]
        finally:
            simulator.terminate()
    assert [(round(float(value)), unit) for _, rows in results for value, unit, _ in rows] == [
        *[(1013, "hPa")] * 2,
        *[(45, "%")] * 2,
    ]
    assert (results[0][0].exit_code, simulator.returncode) == (0, 0)


def test_only_ok_rows_have_a_value():
    simulator = simulator_for("keithley2000")(lambda channel: 100 + channel.number)
    simulator.coming.append("underload")
    with serve(simulator) as port:
        result, rows = read("keithley2000", port, "--count", 2, "--channel", 3)
    assert rows == [("", "", "overload"), ("103.000000", "Ω", "ok")]
    assert result.exit_code == 1


def test_a_profile_in_place_of_a_model(tmp_path):
    profile = tmp_path / "bath.toml"
    profile.write_text('name = "Bath"\nquantity = "temperature"\nunit = "C"\nquery = "t"\nreply = "t: {value} {unit}"')
    with serve(simulator_for("fluke7341")()) as port:
        assert read(profile, port, "--count", 1)[1] == [("25.00", "°C", "ok")]


def test_unusable_arguments(tmp_path):
    for arguments, cause in (
        (["mtsics", tmp_path / "absent"], "cannot be opened"),
        (["nonesuch", tmp_path / "absent"], "choose from: digiquartz"),
        (["mtsics", tmp_path / "absent", "--baud", 1], "baud"),
    ):
        result, _ = read(*arguments)
        assert result.exit_code == 2
        assert cause in result.stderr
