import time


def wait_until(condition, seconds=90, what=None):
    """Returns the first true answer. The time allowed is for a loaded machine, not a target."""
    deadline = time.monotonic() + seconds
    while not (answer := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds} s for {what or condition}")
        time.sleep(0.02)
    return answer
