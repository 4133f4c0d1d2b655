"""Spreadsheets as people save them, and the platforms' gradebook exports."""
