"""Files and folders have readable names that any system takes."""

import pytest

import cpipe
from cpipe.api import default_folder, safe_name
from tests.helpers import SMALL


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("सीता", "सीता"),
        ("सीता राम", "सीता_राम"),
        ("น้ำ", "น้ำ"),
        ("Re\u0301sume\u0301", "R\u00e9sum\u00e9"),
        ("\u2764\ufe0f Ada", "Ada"),
        ("con", "con_"),
        ("LPT¹", "LPT¹_"),
        ("../a b", "a_b"),
    ],
)
def test_a_safe_name_keeps_its_letters(name, safe):
    assert safe_name(name) == safe


@pytest.mark.parametrize(("name", "folder"), [("Con", "Con_"), ("aux.v2", "aux_v2"), ("conker 1.2", "conker 1.2")])
def test_no_folder_is_named_after_a_windows_device(tmp_path, name, folder):
    (tmp_path / "a.yaml").write_text(f"{SMALL}\nname: {name}\n")
    assert default_folder(cpipe.load(tmp_path / "a.yaml")).name == folder
