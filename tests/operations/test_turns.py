from sqlalchemy import text

from tests.operations.installation import submit
from tests.operations.problems import QUICK

TAKE_NEXT = """
    WITH job AS (DELETE FROM procrastinate_jobs WHERE id = (
        SELECT id FROM procrastinate_jobs ORDER BY priority DESC, id LIMIT 1) RETURNING id)
    UPDATE runs SET state = 'done' FROM job WHERE job_id = job.id RETURNING user_id
"""


def test_steady_trickle_does_not_starve_a_backlog(database, owner, outsider):
    for _ in range(6):
        submit(owner.api, QUICK)
    served = [outsider.id]
    for _ in range(8):
        if served[-1] == outsider.id:
            submit(outsider.api, QUICK)
        with database.transaction() as db:
            served.append(db.scalar(text(TAKE_NEXT)))
    assert served[1:] == [owner.id, outsider.id] * 4
