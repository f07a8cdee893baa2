"""`python -m bluecrab` is the `bluecrab` command, which pip on Windows may not put on the PATH."""

import os
import sys
from pathlib import Path

from service.cli import main

if __name__ == "__main__":
    # In a clone, Python takes the clone's code over the installed copy. The workers must do so too.
    if (folder := Path(__file__).parents[1]) == Path(sys.path[0]):
        os.environ["PYTHONPATH"] = os.pathsep.join(
            filter(None, [str(folder), os.environ.get("PYTHONPATH")])
        )
    main()
