"""Bytes of a spreadsheet in, plain records out."""
