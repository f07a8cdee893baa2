"""A result as tables, a workbook, charts and a report."""
