"""The parts of the read API that all record types share."""
