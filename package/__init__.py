"""Builds the archive, the Debian package and the wheel. bin/package runs it."""
