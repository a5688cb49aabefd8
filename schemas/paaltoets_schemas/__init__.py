"""What valid data looks like: pandera models of a report's tables in `tables`, and the JSON Schema of result.json."""

import json
from importlib.resources import files
from typing import Any


def result_schema() -> dict[str, Any]:
    """The JSON Schema (draft 2020-12) of result.json."""
    schema: dict[str, Any] = json.loads(files(__name__).joinpath("result.schema.json").read_text(encoding="utf-8"))
    return schema
