"""Pleiades as it publishes today. These are the same source as its dumps, under the same ids."""
