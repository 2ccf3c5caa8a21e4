"""finrate schema."""

import json

from finrate.inputs.document.schema import case_schema


def schema() -> None:
    """Print the JSON Schema of a case file, for editors.

    \b
    Example:
      finrate schema > finrate.schema.json
    """
    print(json.dumps(case_schema(), indent=2))
