"""Questions about a point: its gradient, its Hessian and the intervals around it."""
