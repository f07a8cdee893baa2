from typing import TYPE_CHECKING, Any

from bluecrab_client._errors import BluecrabError, NotFound

if TYPE_CHECKING:
    import pandas


class Result(dict[str, Any]):
    """A job's result, as the service sent it: `result["answer"]`, `result["summary"]`."""

    def __init__(self, values: dict[str, Any], tables: list[dict[str, Any]]) -> None:
        super().__init__(values)
        self.tables: dict[str, list[dict[str, Any]]] = {t["name"]: t["columns"] for t in tables}
        """Each table's columns, with their types and units."""

    def rows(self, table: str) -> list[dict[str, Any]]:
        if table not in self.tables:
            raise NotFound(f"There is no table {table!r}, only {', '.join(self.tables)}.")
        return self.get(table) or []

    def frame(self, table: str) -> "pandas.DataFrame":
        """With dates as dates, and NaN for numbers that are undefined. Needs pandas."""
        try:
            import pandas
        except ImportError:
            raise BluecrabError("Data frames need pandas: install it, or use rows().") from None
        rows, types = self.rows(table), {c["name"]: c["type"] for c in self.tables[table]}
        frame = pandas.DataFrame(rows, columns=list(types))
        for name, kind in types.items():
            if kind == "number":
                frame[name] = frame[name].astype(float)
            elif kind in ("date", "date-time"):
                frame[name] = pandas.to_datetime(frame[name], format="ISO8601")
        return frame
