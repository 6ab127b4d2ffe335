"""The fixed cases with their right answers, and a JSON Schema for that very document."""

from . import reference
from .cases.case import TAGS, Case, Json
from .cases.vectors import VECTORS
from .operations import OPERATIONS


def _array(items: Json, **more: str) -> Json:
    return {"type": "array", "items": items, **more}


def _object(**properties: Json) -> Json:
    return {"type": "object", "properties": properties, "required": [*properties]}


def _schema() -> Json:
    state = {"$ref": "#/$defs/state"}
    automaton = {"$ref": "#/$defs/automaton"}
    text = {"type": "string"}
    triple = {"type": "array", "prefixItems": [state, text, state], "minItems": 3, "maxItems": 3}
    tags = _array({"enum": [*TAGS]})
    vector = _object(id=text, tags=tags, note=text, nfa=automaton, dfa=automaton)
    answer = {"anyOf": [automaton, {"type": "boolean"}, _array({"type": "boolean"}), _object(pattern={})]}
    exchange = _object(id=text, tags=tags, note=text, request={"type": "object"}, answer=answer)
    operations = _object(**dict.fromkeys(OPERATIONS, _array(exchange)))
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **_object(version={"const": 1}, vectors=_array(vector), operations=operations),
        "$defs": {
            "state": {"anyOf": [{"type": ["string", "integer"]}, _array(state, description="A set of states.")]},
            "automaton": _object(
                states=_array(state),
                alphabet=_array({**text, "minLength": 1}),
                transitions=_array(triple, description='[from, symbol, to], with "" for ε.'),
                start=state,
                accept=_array(state),
            ),
        },
    }


def _described(vector: Case) -> Json:
    return {"id": vector.id, "tags": sorted(vector.tags), "note": vector.note}


def _exchanges(name: str) -> list[Json]:
    operation = OPERATIONS[name]
    exchanges = []
    for vector in (vector for vector in operation.cases.vectors if vector.tags.isdisjoint(operation.unfair)):
        request = operation.request(vector)
        answer = reference.answer(request | {"operation": name})
        exchanges.append(_described(operation.cases.case(vector.id, 0)) | {"request": request, "answer": answer})
    return exchanges


def export() -> Json:
    vectors = [
        _described(vector) | {"nfa": vector.json, "dfa": reference.determinize(vector.json)} for vector in VECTORS
    ]
    operations = {name: _exchanges(name) for name in OPERATIONS}
    return {"version": 1, "schema": _schema(), "vectors": vectors, "operations": operations}
