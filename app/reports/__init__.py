"""Plain records in; CSV, XLSX, PDF or a calendar out."""
