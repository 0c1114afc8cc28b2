"""The state of a pure fluid by an equation of state."""

from collections.abc import Collection, Mapping, Sequence

from tripoint.engine.arrays import Array
from tripoint.engine.errors import InputError
from tripoint.engine.fluids.state import MODELS, fluid_state, require_constants
from tripoint.engine.fluids.substances import find_substance
from tripoint.engine.text import mark, tr
from tripoint.records.batch.kind import Kind, Option, Plan

_INPUTS = ("t_k", "p_kpa")
_NUMBERS = ("z", "density_mol_m3", "density_kg_m3", "h_departure_j_mol", "s_departure_j_mol_k", "fugacity_coefficient")
_MODELS = ("ideal", "vdw", "bwr", "lee-kesler")


def _plan(options: Mapping[str, str], present: Collection[str]) -> Plan:
    substance, model = find_substance(options["substance"]), options["model"]
    require_constants(substance, model)
    if absent := [name for name in _INPUTS if name not in present]:
        raise InputError(tr("The file lacks these columns: {names}.", names=", ".join(absent)))

    def compute(t_k: Array, p_kpa: Array) -> list[Array | Sequence[str]]:
        state = fluid_state(substance, t_k, p_kpa, model)
        warnings = [text.replace("\n", " ") for text in state.warning]
        return [state.phase.tolist(), *(getattr(state, name) for name in _NUMBERS), warnings]

    return Plan(_INPUTS, ("phase", *_NUMBERS, "warning"), compute)


KIND = Kind(
    mark("Phase, compressibility factor and density of a pure fluid"),
    _INPUTS,
    (
        Option("substance", mark("Name, formula or CAS number of the substance"), "text", required=True),
        Option(
            "model",
            mark("Equation of state"),
            "choice",
            _MODELS,
            default="lee-kesler",
            choice_labels=tuple(MODELS[model] for model in _MODELS),
        ),
    ),
    _plan,
)
