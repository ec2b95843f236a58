"""The pages of the editorial desk: review, history, undo and bulk edit."""
