"""Which outside feeds the aggregator reads, and what it takes from them."""
