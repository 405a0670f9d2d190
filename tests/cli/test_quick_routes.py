"""Each quick route of a build, held to the general one."""

import random
import subprocess
import sys

from jsonschema import Draft202012Validator

from cpipe.common import resources
from cpipe.reading.yaml.quick_validation import is_surely_valid
from cpipe.reading.yaml.schema import resolved
from tests.helpers import PATIENCE, SMALL

ODD_VALUES = [True, 0, 1, -1, 0.5, 1e20, "", "x", "#12ab34", "x" * 3000, [], [1], [1, 2], [[1, 2]] * 3, {}, {"x": 1}]


def every_schema(schema):
    yield schema
    inner = [*schema.get("properties", {}).values(), *schema.get("$defs", {}).values(), *schema.get("anyOf", [])]
    for each in [*inner, schema.get("items"), schema.get("additionalProperties")]:
        if isinstance(each, dict):
            yield from every_schema(each)


def test_the_quick_check_agrees_with_jsonschema_at_every_key():
    whole = Draft202012Validator(resources.schema())
    draws = random.Random(1)
    for schema in every_schema(resources.schema()):
        rules = resolved(schema)
        values = [*ODD_VALUES, *rules.get("enum", [])[:2]]
        for rule in ("minimum", "maximum", "exclusiveMinimum"):
            if rule in rules:
                values += [rules[rule] + step for step in (-1, -0.25, 0, 0.25, 1)]
        values += [{key: draws.choice(ODD_VALUES)} for key in rules.get("properties", {})]
        validator = whole.evolve(schema=schema)
        for value in values:
            if is_surely_valid(value, schema):
                assert validator.is_valid(value), (value, schema)
            elif validator.is_valid(value):
                assert "e+" in repr(value), (value, schema)  # to jsonschema, a whole float is an integer


def test_an_unknown_rule_or_value_is_left_to_jsonschema():
    assert not is_surely_valid(4, {"multipleOf": 2})
    assert not is_surely_valid(object(), {})


def test_a_sound_design_loads_only_what_it_needs():
    program = f"import sys, cpipe, cpipe.store.folder; cpipe.loads({SMALL!r}); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=PATIENCE, check=True)
    assert {"jsonschema", "cpipe.layouts.cells.layout"}.isdisjoint(done.stdout.split())


def test_a_piece_that_needs_no_bed_or_lettering_loads_neither():
    program = f"import sys, cpipe; cpipe.check(cpipe.loads({SMALL!r})); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=PATIENCE, check=True)
    unneeded = "fabricate.splitting.dividing fabricate.nesting.packing layouts.text reading.tables design.resize"
    assert {f"cpipe.{name}" for name in unneeded.split()}.isdisjoint(done.stdout.split())
