"""Bytes of a spreadsheet in, plain records out. The entry point is `app.sheets.reader.read`."""
