import json
import subprocess
import sys

from tests.support.processes import environment

SCRIPT = """
import logging
from bluecrab.settings import Settings
from worker.logs import configure_logging, log_context
configure_logging(Settings())
with log_context(request_id="r1"), log_context(job_id="j1"):
    logging.info("two\\nlines", extra={"label": 'a\\n"b"'})
logging.info("outside")
logging.debug("unseen")
"""


def logged(**settings):
    command = [sys.executable, "-c", SCRIPT]
    run = subprocess.run(command, env=environment(**settings), capture_output=True, text=True)
    return run.stderr.splitlines()


def test_each_event_is_one_line_of_json_with_the_ids_in_force():
    inside, outside = map(json.loads, logged())
    assert (inside["request_id"], inside["job_id"], inside["label"]) == ("r1", "j1", 'a\n"b"')
    assert "job_id" not in outside


def test_plain_text_keeps_to_one_line_too():
    inside, _ = logged(log_format="text")
    assert 'request_id="r1" job_id="j1"' in inside
