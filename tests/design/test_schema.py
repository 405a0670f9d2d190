"""The schema is complete, and agrees with the data and the examples that ship beside it."""

import pytest
import yaml
from jsonschema import Draft202012Validator

import cpipe
from cpipe.common import resources
from cpipe.design.load import resolved_text
from cpipe.processes.kinds import FLAT_PROCESSES
from cpipe.reading.yaml.schema import resolved, section_keys


def test_every_key_is_described():
    Draft202012Validator.check_schema(resources.schema())
    waiting = [resources.schema(), *resources.schema()["$defs"].values()]
    while waiting:
        schema = waiting.pop()
        for key, inner in schema.get("properties", {}).items():
            assert resolved(inner).get("description"), key
            waiting.append(inner)
        for keyword in ("items", "additionalProperties"):
            if isinstance(schema.get(keyword), dict):
                waiting.append(schema[keyword])


def test_the_schema_names_what_the_data_holds():
    tiling = section_keys("layout")["tiling"]
    tiling_names = set(tiling["anyOf"][0]["enum"]) - set(tiling["x-aliases"])
    assert tiling_names == set(resources.tiling_names())

    target = section_keys("target")
    assert target["bed"]["anyOf"][0]["enum"] == list(resources.table("presets")["beds"])
    assert target["material"]["enum"] == list(resources.table("presets")["materials"])
    assert set(target["process"]["enum"]) == set(FLAT_PROCESSES)


@pytest.mark.parametrize("name", resources.examples())
def test_examples_pass_in_an_editor_and_resolve_to_themselves(name, tmp_path):
    path = resources.examples()[name]
    Draft202012Validator(resources.schema()).validate(yaml.safe_load(path.read_text()))
    design = cpipe.load(path)
    assert all(".." not in source.parts for source in design.source_paths)  # or the wheel would lack it
    for stored_name, data in design.stored_files.items():
        (tmp_path / stored_name).write_bytes(data)
    text = resolved_text(design)
    assert resolved_text(cpipe.loads(text, folder=tmp_path)) == text
