"""A record's figures, as `silofit record` and `silofit synthesise` report them."""

from collections.abc import Sequence
from typing import Any

from silofit.motion import measures
from silofit.motion.reading.read import Reading
from silofit.motion.record import Record
from silofit.motion.spectra import response_spectrum_g


def summarise(record: Record, periods_s: Sequence[float] = (), damping_ratio: float = 0.05) -> dict[str, Any]:
    """Plain values for JSON. Whatever needs the record's unit is None where that is unknown."""
    known = record.units_known
    spectrum = response_spectrum_g(record, periods_s, damping_ratio).tolist()
    return {
        "npts": record.npts,
        "dt_s": record.dt_s,
        "duration_s": round(record.duration_s, 9),
        "pga_g": record.pga_g if known else None,
        "peak_time_s": round(int(abs(record.acceleration_g).argmax()) * record.dt_s, 9),
        "pgv_m_s": measures.pgv_m_s(record) if known else None,
        "arias_intensity_m_s": measures.arias_intensity_m_s(record) if known else None,
        "arias_window_s": list(measures.arias_window_s(record)),
        "significant_duration_s": measures.significant_duration_s(record),
        "synthetic": record.synthetic,
        "damping_ratio": damping_ratio,
        "spectrum": [
            {"period_s": period_s, "sa_g": value if known else None, "sa_over_pga": value / record.pga_g}
            for period_s, value in zip(periods_s, spectrum, strict=True)
        ],
    }


def summarise_reading(reading: Reading, periods_s: Sequence[float], damping_ratio: float) -> dict[str, Any]:
    """As `summarise`, with how the record's file was understood. `peak` is in the file's `units`."""
    return {
        "name": reading.record.name,
        **summarise(reading.record, periods_s, damping_ratio),
        "layout": reading.layout,
        "units": reading.units,
        "peak": reading.peak,
        "channel": reading.channel,
        "channels": list(reading.channels),
        "left_out": list(reading.left_out),
        "vertical": reading.vertical,
        "origin": reading.record.origin,
    }


def summary_rows(summary: dict[str, Any]) -> list[tuple[str, str]]:
    def figure(value: float | None, unit: str) -> str:
        return "needs --units" if value is None else f"{value:.4g} {unit}"

    start_s, end_s = summary["arias_window_s"]
    rows = [
        ("points", str(summary["npts"])),
        ("time step", f"{summary['dt_s']:g} s"),
        ("duration", f"{summary['duration_s']:g} s"),
        ("PGA", figure(summary["pga_g"], "g")),
        ("time of the peak", f"{summary['peak_time_s']:g} s"),
        ("PGV", figure(summary["pgv_m_s"], "m/s")),
        ("Arias intensity", figure(summary["arias_intensity_m_s"], "m/s")),
        ("5-95 % duration", f"{end_s - start_s:.1f} s, from {start_s:.1f} to {end_s:.1f} s"),
    ]
    for point in summary["spectrum"]:
        value = f"{point['sa_over_pga']:.3g} x PGA" if point["sa_g"] is None else figure(point["sa_g"], "g")
        rows.append((f"Sa({point['period_s']:g} s, {100 * summary['damping_ratio']:g} %)", value))
    return rows
