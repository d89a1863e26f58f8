"""Checking requests against Google's discovery document, from google-api-python-client."""

import json
from importlib import resources

DOCUMENT = json.loads(
    (resources.files("googleapiclient") / "discovery_cache/documents/sheets.v4.json").read_text()
)
_TYPES = {
    "string": (str,),
    "boolean": (bool,),
    "integer": (int,),
    "number": (int, float),
    "array": (list,),
    "object": (dict,),
}


def check(value, schema, path="body"):
    schema = DOCUMENT["schemas"][schema["$ref"]] if "$ref" in schema else schema
    assert type(value) in _TYPES[schema["type"]], f"{path} is not of type {schema['type']}"
    assert value in schema.get("enum", [value]), f"{path} cannot be {value}"
    assert schema.get("format") != "int32" or -(2**31) <= value < 2**31, f"{path} is too large"
    if isinstance(value, list):
        for number, item in enumerate(value):
            check(item, schema["items"], f"{path}[{number}]")
    elif isinstance(value, dict):
        for key, item in value.items():
            assert key in schema["properties"], f"{path}.{key} is unknown"
            assert not schema["properties"][key].get("deprecated"), f"{path}.{key} is deprecated"
            check(item, schema["properties"][key], f"{path}.{key}")


def check_mask(fields, name):
    for field in fields.split(","):
        schema = {"$ref": name}
        for part in field.split("."):
            schema = DOCUMENT["schemas"][schema["$ref"]]["properties"][part]


def check_query(query, *method):
    resource = DOCUMENT["resources"]["spreadsheets"]
    for name in method[:-1]:
        resource = resource["resources"][name]
    parameters = DOCUMENT["parameters"] | resource["methods"][method[-1]]["parameters"]
    for key, values in query.items():
        assert set(values) <= set(parameters[key].get("enum", values)), f"{key} cannot be {values}"
