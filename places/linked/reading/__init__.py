"""Linked Places files as changes. LPIF, LPF and LP-TSV each make an Entry; the rest is shared."""
