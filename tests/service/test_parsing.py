import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bluecrab.errors import InvalidRequest
from service.cli.request_file import read_request
from service.http.parsing import refuse_deep_json

TEXT = st.text('[]{}"\\a', max_size=5)
JSON = st.recursive(
    TEXT, lambda inner: st.lists(inner) | st.dictionaries(TEXT, inner), max_leaves=5
)


def depth(part):
    if isinstance(part, str):
        return 0
    return 1 + max(map(depth, part.values() if isinstance(part, dict) else part), default=0)


@given(st.lists(JSON, max_size=2))
def test_nesting_is_measured_exactly_whatever_the_strings_hold(request_):
    body = json.dumps(request_).encode()
    refuse_deep_json(body, depth(request_))
    with pytest.raises(InvalidRequest, match="BLUECRAB_MAX_NESTING"):
        refuse_deep_json(body, depth(request_) - 1)


@pytest.fixture
def read(tmp_path):
    def read(data, name="request.yaml"):
        (tmp_path / name).write_bytes(data)
        return read_request(tmp_path / name)

    return read


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("04-01", "04-01"),
        ("2024-04-01", "2024-04-01"),
        ("no", "no"),
        ("12:30", "12:30"),
        ("010", 10),
        ("20_000", 20_000),
        ("3e8", 3e8),
        ("-.5", -0.5),
        ("true", True),
        ("", None),
        ("'5'", "5"),
        ("{2020: 1}", {"2020": 1}),
    ],
)
def test_yaml_values_read_as_they_were_meant(read, written, meant):
    value = read(f"a: {written}".encode())["a"]
    assert (value, type(value)) == (meant, type(meant))


def test_yaml_may_share_and_override_a_part(read):
    assert read(b"a: &rule {x: 1, y: 2}\nb: {<<: *rule, y: 3}")["b"] == {"x": 1, "y": 3}


@pytest.mark.parametrize("name", ["request.json", "request.yaml", "request.txt"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_saved_on_windows_are_read(read, encoding, name):
    assert read('{\r\n\t"name": "é"}'.encode(encoding), name) == {"name": "é"}


def test_an_empty_file_is_the_default_request(read):
    assert read(b"# nothing yet\n") == read(b"", "request.json") == {}


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"a: [1, 2\nb: 3", "line 2"),
        (b"a: 1\na: 2", "a is given twice"),
        (b"a: &a [*a]", "cannot be read"),
        (b"a: !!python/name:math.pi", "line 1"),
        (b'a: "\\0"', "NUL"),
        (b"a: \x07", "cannot be read"),
        (b"a: \xe9", "UTF-8"),
        (b"a: " + b"9" * 5000, "cannot be read"),
    ],
)
def test_bad_yaml_is_refused_with_the_reason(read, data, reason):
    with pytest.raises(InvalidRequest, match=reason):
        read(data)
