"""Each job beside what a user would write instead, and the floor. See docs/performance.md."""
