"""From analyses to decisions: demand, capacity, DCFD, risk and cost."""
