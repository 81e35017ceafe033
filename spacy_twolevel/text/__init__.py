"""Gets text ready for lookup: decodes files, reads tables, repairs characters, and finds tokens and sentences."""
