"""What the limits cost at the margin, from the duals of the least-cost program.

Where limits bind together (a full hub behind a full road), the duals are not unique and may promise a saving that
loosening one limit alone does not give. So each figure is confirmed: loosen that limit by a hair, solve again, and
read the dual there. On large scenarios that would take too long, and the figures are marked as unconfirmed.

Where a reserve is missed, the duals also hold the weight of the missing tonnes, which is not money. A confirmed saving
is then the difference between the two plans' costs. Any other figure is given only if that weight has no part in it.
"""
