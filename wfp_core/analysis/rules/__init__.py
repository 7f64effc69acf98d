"""Rules on purchases and cash: what each says, what it costs, and the cost of other shares."""
