"""What needs an editor's attention, and the review of terms."""
