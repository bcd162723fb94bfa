"""The closed form of each scheduling problem, written over a project's `Network`."""
