"""Schemathesis, seeded, against our own OpenAPI description."""

import os

import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis.internal.conjecture import providers
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from tests.furnished import furnish
from tests.world import Team

CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]
EXAMPLES = int(os.environ.get("SKILLMIX_TEST_EXAMPLES", 3))
SLOW = {"/api/v1/sample-teams"}


def test_no_request_gets_a_server_error_or_an_undescribed_answer(app, person, monkeypatch):
    # Hypothesis also draws constants from the modules loaded so far, which earlier tests decide.
    monkeypatch.setattr(providers, "_get_local_constants", providers.Constants)
    admin = person(is_admin=True)
    team = Team(admin, "Fuzzed").fill(
        {"Ana": {"Cutting": 4}, "Ben": {"Sewing": 3}, "Dev": {"Sewing": 3, "Cutting": 3}},
        {"Apron": ({"Cutting": 1, "Sewing": 1}, 1)},
    )
    real = furnish(team) | {"user_id": person().id, "token_id": 10**9}
    schema = schemathesis.openapi.from_asgi("/openapi.json", app)
    operations = [found.ok() for found in schema.get_all_operations()]
    # Deleting comes last, and the team last of all, so that requests reach real rows.
    operations.sort(key=lambda op: (op.method == "delete" or "erase" in op.path, -len(op.path)))
    faults = []
    for operation in operations:
        try:
            _try(operation, admin.token, real, 1 if operation.path in SLOW else EXAMPLES)
        except (Exception, FailureGroup) as fault:
            faults.append(f"{operation.label}: {fault!r} {fault}"[:1500])
    assert not faults, "\n\n".join(faults)


def _try(operation, token, real, examples):
    strategy = operation.as_strategy() | operation.as_strategy(
        generation_mode=schemathesis.GenerationMode.NEGATIVE
    )

    @seed(1)
    @settings(
        max_examples=examples,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(case=strategy)
    def answers_as_described(case):
        case.path_parameters |= {name: real[name] for name in case.path_parameters if name in real}
        headers = {"Authorization": f"Bearer {token}"}
        case.call_and_validate(headers=headers, checks=CHECKS, timeout=120)

    answers_as_described()
