"""Corpora that are tables with text in one column: CSV, TSV, XLSX and Parquet, in and out."""
