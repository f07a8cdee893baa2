import nbclient
import nbformat
import pytest

from tests.support.processes import ROOT, environment

pytestmark = pytest.mark.slow


@pytest.mark.filterwarnings("ignore:Proactor event loop")  # Jupyter's own, on Windows
def test_the_example_notebook_runs(tmp_path):
    notebook = nbformat.read(ROOT / "examples/your-own-rule.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells), "save it without its outputs"
    (tmp_path / "made-up-survey.csv").write_bytes(
        (ROOT / "examples/made-up-survey.csv").read_bytes()
    )
    client = nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}})
    client.execute(env=environment())
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pages = "".join(output.get("data", {}).get("text/html", "") for output in outputs)
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    assert "data:image/svg+xml" in pages
    assert "<progress" not in pages  # each bar is gone when its run ends
    assert (tmp_path / "results/tradeoffs.csv").read_text(encoding="utf-8").count("my rule") >= 3
