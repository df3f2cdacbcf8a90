"""The smallest edit that makes a false formula true."""
