"""What results share: the notes of a field analysis, and the columns and CSV of any table."""
