"""From the columns of a file to a trace, with a remark for every change."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from paaltoets.cpt.samples import LEVELS, MAX_QC, Array, Mask, descending, optional, rounded, stretches, surveyed
from paaltoets.model import InputError, Text, Trace, number

Quantity = Literal["length", "depth", "level", "qc", "fs", "ratio", "tilt", "tilt_x", "tilt_y", "bound"]

# What programs write for "not measured", whether or not the file's header says so.
_USUAL_VOIDS = (999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 9999.999, 99999, 999999, 9999999)
_MAX_DRIFT = 1.0  # MPa: a cone's zero drifts by less, so a lower reading is no measurement
_MAX_TILT = 45.0
_NO_GAP = 0.05  # m: the first reading may lie this far below the ground

_CONVERTED = Text("Conusweerstand omgerekend van {unit} naar MPa.", "Cone resistance converted from {unit} to MPa.")
_NOT_MPA = Text(
    "de conusweerstand loopt tot {most} en kan dus niet in MPa staan; zet de eenheid (kPa) in de kolomkop",
    "the cone resistance reaches {most}, so it cannot be in MPa; put the unit (kPa) in the column's header",
)
_TOO_LOW = Text(
    "de conusweerstand komt niet boven {most} MPa; controleer de eenheid in de kolomkop",
    "the cone resistance stays below {most} MPa; check the unit in the column's header",
)
_TOO_FEW = Text("het bevat minder dan twee metingen van de conusweerstand", "it holds fewer than two cone readings")
_BAD_LEVEL = Text(
    "{level} kan geen niveau in m t.o.v. NAP zijn; controleer de eenheid en het decimaalteken",
    "{level} cannot be a level in m NAP; check the unit and the decimal mark",
)
_VOIDS = Text("Regels zonder meting weggelaten: {count}.", "Rows without a reading left out: {count}.")
_NO_DEPTH = Text(
    "Regels zonder diepte als niet gemeten beschouwd: {count}.", "Rows without a depth taken as not measured: {count}."
)
_IMPOSSIBLE = Text(
    "Onmogelijke conusweerstanden als niet gemeten beschouwd: {count}.",
    "Impossible cone resistances taken as not measured: {count}.",
)
_NEGATIVE = Text(
    "Licht negatieve conusweerstanden op nul gezet: {count}.",
    "Slightly negative cone resistances set to zero: {count}.",
)
_PREDRILLED = Text(
    "Voorgeboord tot {depth} m onder maaiveld; daarboven zijn geen metingen gebruikt.",
    "Pre-drilled to {depth} m below ground; no readings above that are used.",
)
_GAP = Text("Geen metingen van NAP {top} tot {bottom} m.", "No readings from NAP {top} to {bottom} m.")
_GAPS = Text("Nog {count} trajecten zonder metingen.", "{count} more stretches without readings.")
_SORTED = Text("De regels zijn op diepte gesorteerd.", "The rows were sorted by depth.")
_SAME_LEVEL = Text(
    "Metingen op hetzelfde niveau als de vorige, in hun volgorde aangehouden: {count}.",
    "Readings at the same level as the one before, kept in their order: {count}.",
)
_DOWNWARD = Text(
    "Negatieve dieptes zijn gelezen als diepte onder maaiveld.", "Negative depths were read as depth below ground."
)
_MIXED_SIGNS = Text("de diepte is deels positief en deels negatief", "the depth is partly positive and partly negative")
_OWN_DEPTH = Text(
    "De niveaus volgen de voor helling gecorrigeerde diepte uit het bestand.",
    "Levels follow the file's depth corrected for inclination.",
)
_ODD_DEPTH = Text(
    "De gecorrigeerde diepte past niet bij de sondeerlengte en is niet gebruikt.",
    "The corrected depth does not fit the penetration length and was not used.",
)
_TILTED = Text(
    "De diepte is voor de gemeten helling gecorrigeerd, onderaan met {shift} m.",
    "The depth was corrected for the measured inclination, by {shift} m at the bottom.",
)
_ZERO_GROUND = Text(
    "Het maaiveld staat op precies NAP 0,00 m; ga na of het is ingemeten.",
    "The ground level is exactly NAP 0.00 m; check that it was surveyed.",
)
_OWN_RATIO = Text(
    "Wrijvingsgetal berekend uit de plaatselijke wrijving.", "Friction ratio computed from the sleeve friction."
)


@dataclass
class Sounding:
    """A file's columns, NaN where void. It has `level`, or else `ground_level` with `length` or `depth`, all in m."""

    name: str
    origin: Literal["gef", "xml", "csv"]
    source: str
    columns: dict[Quantity, Array]  # fs in MPa, angles in degrees
    qc_unit: tuple[str, float] = ("MPa", 1.0)
    ground_level: float | None = None
    position: tuple[float, float] | None = None
    predrilled: float = 0.0
    remarks: list[Text] = field(default_factory=list)

    def trace(self) -> Trace:
        self._order()
        qc = self._cone_resistance()
        level = self.columns["level"] if "level" in self.columns else self._levels()
        for value in (level.min(), level.max(), self.ground_level or 0.0):
            if not LEVELS[0] <= value <= LEVELS[1]:
                raise InputError(_BAD_LEVEL.format(level=number(value, 2)))
        if self.predrilled > 0 and self.ground_level is not None:
            self.remarks.append(_PREDRILLED.format(depth=number(self.predrilled, 2)))
            qc[level > self.ground_level - self.predrilled + 0.005] = np.nan
        measured = ~np.isnan(qc)
        if measured.sum() < 2 or np.ptp(level[measured]) == 0:
            raise InputError(_TOO_FEW)
        self._count(_VOIDS, ~measured)
        self._count(_SAME_LEVEL, np.diff(level[measured]) >= 0)
        gaps = self._gaps(level, measured)
        ratio = self._friction_ratio(qc)[measured]
        bound = self.columns.get("bound", np.zeros(len(qc)))[measured] > 0
        return Trace(
            self.name,
            self.origin,
            self.source,
            descending(level[measured]),
            rounded(qc[measured], 6),
            optional(ratio),
            self.ground_level,
            surveyed(self.position),
            gaps,
            stretches(level[measured], bound[:-1] & bound[1:]),
            remarks=tuple(self.remarks),
        )

    def _count(self, remark: Text, rows: Mask) -> None:
        if rows.any():
            self.remarks.append(remark.format(count=int(rows.sum())))

    def _order(self) -> None:
        """Keep the rows that have a place, from the top down."""
        places: tuple[Quantity, ...] = ("level", "length", "depth")
        for key in places:
            if key in self.columns:
                self.columns[key] = _without_voids(self.columns[key])
        known = [key for key in places if key in self.columns and np.isfinite(self.columns[key]).sum() >= 2]
        if not known:
            raise InputError(_TOO_FEW)
        self.columns = {key: values for key, values in self.columns.items() if key in known or key not in places}
        place = self.columns[known[0]]
        if known[0] != "level":
            if np.nanmin(place) < -0.5 and np.nanmax(place) > 0.5:
                raise InputError(_MIXED_SIGNS)
            if np.nanmean(place) < 0:
                self.remarks.append(_DOWNWARD)
                place = self.columns[known[0]] = -place
        self._count(_NO_DEPTH, lost := np.isnan(place))
        # A row without a depth still marks a reading that is missing between its neighbours.
        self.columns["qc"][lost] = np.nan
        place[lost] = np.interp(np.flatnonzero(lost), np.flatnonzero(~lost), place[~lost], np.nan, np.nan)
        rows = np.flatnonzero(~np.isnan(place))
        order = rows[np.argsort(-place[rows] if known[0] == "level" else place[rows], kind="stable")]
        if (order != rows).any():
            self.remarks.append(_SORTED)
        self.columns = {key: values[order] for key, values in self.columns.items()}

    def _cone_resistance(self) -> Array:
        unit, size = self.qc_unit
        printed = self.columns["qc"]
        # 999 and 9999 kPa are ordinary readings.
        qc = printed * size if size < 1 else _without_voids(printed)
        if size != 1:
            self.remarks.append(_CONVERTED.format(unit=unit))
        if np.isnan(qc).all():
            raise InputError(_TOO_FEW)
        if len(high := np.unique(qc[qc > MAX_QC])) > max(1, 0.01 * len(qc)) or np.nanmedian(qc) > MAX_QC:
            raise InputError(_NOT_MPA.format(most=number(high[-1])))
        impossible = (qc > MAX_QC) | (qc < -_MAX_DRIFT) | (printed <= -99)
        self._count(_IMPOSSIBLE, impossible & ~np.isnan(qc))
        qc[impossible] = np.nan
        if size < 1 and not (qc > 0.15).any():
            raise InputError(_TOO_LOW.format(most=number(0.15, 2)))
        self._count(_NEGATIVE, qc < 0)
        return np.maximum(qc, 0.0)

    def _levels(self) -> Array:
        assert self.ground_level is not None
        if self.ground_level == 0:
            self.remarks.append(_ZERO_GROUND)
        return self.ground_level - self._depths()

    def _depths(self) -> Array:
        length, depth = self.columns.get("length"), self.columns.get("depth")
        if length is None:
            return self.columns["depth"]
        if depth is not None and (known := ~np.isnan(depth)).any():
            shortening = length[known] - np.abs(depth[known])
            if ((shortening > -0.05 - self.predrilled) & (shortening < 0.05 + 0.2 * length[known])).all():
                if shortening.any():
                    self.remarks.append(_OWN_DEPTH)
                filled = np.where(known, np.abs(depth), length - np.interp(length, length[known], shortening))
                return np.maximum.accumulate(filled)
            self.remarks.append(_ODD_DEPTH)
        tilt = self._tilt()
        if tilt is None:
            return length
        known = ~np.isnan(tilt)
        steps = np.diff(length) * np.cos(np.interp(length[1:], length[known], tilt[known]))
        corrected: Array = length[0] + np.concatenate([[0.0], np.cumsum(steps)])
        self.remarks.append(_TILTED.format(shift=number(length[-1] - corrected[-1], 2)))
        return corrected

    def _tilt(self) -> Array | None:
        """The angle with the vertical, in radians."""
        angles = {
            key: np.radians(np.where(np.abs(values) < _MAX_TILT, values, np.nan))
            for key, values in self.columns.items()
            if key.startswith("tilt") and (np.abs(values) < _MAX_TILT).any()
        }
        if "tilt" in angles or not angles:
            return angles.get("tilt")
        tilt: Array = np.arctan(np.sqrt(sum(np.tan(angle) ** 2 for angle in angles.values())))
        return None if np.isnan(tilt).all() else tilt

    def _friction_ratio(self, qc: Array) -> Array:
        ratio = self.columns.get("ratio", np.full(len(qc), np.nan))
        if np.isnan(ratio).all() and "fs" in self.columns:
            ratio = 100 * self.columns["fs"] / np.where(qc > 0, qc, np.nan)
            if not np.isnan(ratio).all():
                self.remarks.append(_OWN_RATIO)
        return np.where((ratio >= 0) & (ratio < 99), ratio, np.nan)

    def _gaps(self, level: Array, measured: Mask) -> tuple[tuple[float, float], ...]:
        """Stretches where rows are void or missing, and the ground above the first reading."""
        rows = np.flatnonzero(measured)
        kept = level[rows]
        steps = -np.diff(kept)
        # Long steps are the rule in a profile typed as a few corner points, and a gap in a measured one.
        usual = np.quantile(steps, 0.9)
        missing = (steps > max(0.2, 3 * usual) + 1e-6) & (len(steps) >= 20) & (usual <= 0.25)
        gaps = stretches(kept, ((np.diff(rows) > 1) & (steps > 0)) | missing)
        top = level[0] if self.ground_level is None else self.ground_level
        if top - kept[0] > max(_NO_GAP, 1.5 * min(usual, 0.25)):
            gaps = ((round(float(top), 4), round(float(kept[0]), 4)), *gaps)
        self.remarks += [_GAP.format(top=number(top, 2), bottom=number(bottom, 2)) for top, bottom in gaps[:5]]
        if len(gaps) > 5:
            self.remarks.append(_GAPS.format(count=len(gaps) - 5))
        return gaps


def _without_voids(values: Array) -> Array:
    return np.where(np.isin(np.abs(values), _USUAL_VOIDS), np.nan, values)
