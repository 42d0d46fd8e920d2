"""What a result must say about its case: guesses, suspected slips and assumed defaults."""

from collections.abc import Iterator, Mapping

from pydantic import BaseModel

from gearfea.case import slips
from gearfea.case.chain import Chain
from gearfea.case.chain_catalogue import listed
from gearfea.case.keys import as_typed
from gearfea.case.tables import Case
from gearfea.notes import Note


def input_warnings(case: Case) -> tuple[Note, ...]:
    """A guessed encoding, repaired lines, and values that look like unit slips."""
    numbers = {f"chain.{key}": value for key, value in _listed_chain(case).items()}
    return (*case._repairs, *slips.suspected(numbers | dict(_given_numbers(case, ""))))


def _listed_chain(case: Case) -> Mapping[str, float]:
    """The dimensions that a chain's name stands for, which show what torque is likely."""
    chain = vars(case).get("chain")
    return listed(chain.name).values if isinstance(chain, Chain) and chain.name else {}


def _given_numbers(table: BaseModel, prefix: str) -> Iterator[tuple[str, float]]:
    """Every rating passes here, so the hundreds of keys that were not given are not visited."""
    given = table.model_fields_set
    for name, value in [item for item in vars(table).items() if item[0] in given]:
        if type(value) in (int, float):
            yield prefix + name, value
        else:
            for item in value if isinstance(value, tuple | list) else (value,):
                if isinstance(item, BaseModel):
                    yield from _given_numbers(item, f"{prefix}{name}.")


def defaults_used(case: Case) -> tuple[Note, ...]:
    """One note for each table, with the values that were assumed because it gave none."""
    assumed: dict[str, dict[str, None]] = {}
    for path, table in _tables(case):
        for name, value in table:
            given = name in table.model_fields_set or (not path and name in Case.model_fields)
            if not given and value not in (None, "", ()) and not isinstance(value, BaseModel):
                assumed.setdefault(path, {})[f"{name} = {as_typed(value)}"] = None
    return tuple(
        Note(
            f"Defaults in {f'[{path}]' if path else 'the case'}: {', '.join(values)}.",
            f"По умолчанию в {f'[{path}]' if path else 'расчёте'}: {', '.join(values)}.",
        )
        for path, values in assumed.items()
    )


def _tables(table: BaseModel, path: str = "") -> Iterator[tuple[str, BaseModel]]:
    yield path, table
    for name, value in table:
        for item in value if isinstance(value, tuple | list) else (value,):
            if isinstance(item, BaseModel):
                yield from _tables(item, f"{path}.{name}" if path else name)
