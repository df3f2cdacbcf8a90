"""What a user must know before trusting the estimates of a SARIMA."""

from collections.abc import Iterator

import numpy as np

from refts.messages import Message
from refts.numeric.sarima.estimation import Optimum
from refts.numeric.sarima.model import Orders

# A root whose modulus is within this of 1 is on the boundary.
BOUNDARY = 1e-3
NOT_CONVERGED = Message(
    "The search did not converge, so these may not be the best estimates. "
    "Try lower orders or other starting values."
)


def cautions(orders: Orders, optimum: Optimum) -> Iterator[Message]:
    """Yield a warning for a search cut short, a root on the circle, or a singular information."""
    if not optimum.converged:
        yield NOT_CONVERGED
    for name in orders.roots_within(optimum.values, 1 + BOUNDARY):
        if name in orders.roots_within(optimum.values, 1 - BOUNDARY):
            yield Message(
                "The {factor} polynomial has a root inside the unit circle, so the model is not "
                "both causal and invertible.",
                factor=name,
            )
        elif name.endswith("ar"):
            yield Message(
                "The fit ends on the boundary: the {factor} polynomial has a root on the unit "
                "circle. Standard errors are unreliable, and x may need one more difference.",
                factor=name,
            )
        else:
            yield Message(
                "The fit ends on the boundary: the {factor} polynomial has a root on the unit "
                "circle. Standard errors are unreliable, and x may be differenced once too often.",
                factor=name,
            )
    if np.isnan(optimum.covariance).any():
        yield Message(
            "There are no standard errors, because the likelihood is flat in some direction. "
            "The model may have too many coefficients."
        )
