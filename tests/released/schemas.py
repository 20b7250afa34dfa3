"""How a JSON schema has changed in a way that a program would notice."""

LIMITS = {"minimum": 1, "minItems": 1, "minLength": 1, "exclusiveMinimum": 1}
LIMITS |= {"maximum": -1, "maxItems": -1, "maxLength": -1, "exclusiveMaximum": -1}
"""With the direction in which each gets stricter."""


def _choices(schema, root):
    """The plain schemas that it may be."""
    if "$ref" in schema:
        target = root
        for step in schema["$ref"].split("/")[1:]:
            target = target[step]
        return _choices(target, root)
    parts = schema.get("anyOf") or schema.get("oneOf")
    return [choice for part in parts for choice in _choices(part, root)] if parts else [schema]


def _values(schema):
    return [schema["const"]] if "const" in schema else schema.get("enum")


class Schemas:
    """Of an old and a new document, within which their references lie."""

    def __init__(self, old, new):
        self.old, self.new = old, new

    def api_breaks(self):
        found = []
        for path, methods in self.old["paths"].items():
            for method, old in methods.items():
                new, place = self.new["paths"][path][method], f"{method} {path}"
                found += self.breaks(_parameters(old), _parameters(new), place, sent=True)
                found += self._bodies(old.get("requestBody"), new.get("requestBody"), place, True)
                for status, answer in old["responses"].items():
                    found += self._bodies(answer, new["responses"][status], place, False)
        return found

    def _bodies(self, old, new, place, sent):
        for form, body in (old or {}).get("content", {}).items():
            now = new["content"][form]
            yield from self.breaks(body.get("schema", {}), now.get("schema", {}), place, sent)

    def breaks(self, old, new, place, sent):
        """All that could be sent still can be; all that was given still may be."""
        for before in _choices(old, self.old):
            tries = [
                list(self._plain(before, after, place, sent))
                for after in _choices(new, self.new)
                if after.get("type", before.get("type")) == before.get("type")
                or (before.get("type"), after["type"], sent) == ("integer", "number", True)
            ]
            yield from min(tries, key=len, default=[f"{place} is no {before.get('type')} now"])

    def _plain(self, old, new, place, sent):
        if _values(new) and not set(_values(old) or [object()]) <= set(_values(new)):
            yield f"{place} has lost a value"
        for limit, stricter in LIMITS.items():
            if (
                sent
                and limit in new
                and stricter * new[limit] > stricter * old.get(limit, -stricter * 1e99)
            ):
                yield f"{place} has a stricter {limit}"
        was, now = set(old.get("required", ())), set(new.get("required", ()))
        for name in now - was if sent else was - now:
            yield f"{place}.{name} is now {'needed' if sent else 'optional'}"
        for name, part in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self.breaks(part, new["properties"][name], f"{place}.{name}", sent)
            else:
                yield f"{place}.{name} is gone"
        for inner in ("items", "additionalProperties"):
            if isinstance(old.get(inner), dict) and isinstance(new.get(inner), dict):
                yield from self.breaks(old[inner], new[inner], f"{place}[]", sent)


def _parameters(operation):
    parameters = [p for p in operation.get("parameters", ()) if p["in"] != "path"]
    return {
        "type": "object",
        "properties": {p["name"]: p["schema"] for p in parameters},
        "required": [p["name"] for p in parameters if p.get("required")],
    }
