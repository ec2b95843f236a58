"""From a survey's drafts to published graffiti, many at a time."""
