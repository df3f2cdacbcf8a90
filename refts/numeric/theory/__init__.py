"""Properties of the process φ(B) X_t = θ(B) Z_t, from its coefficients.

As in the courses and in R, φ(z) = 1 − φ_1 z − … − φ_p z^p and θ(z) = 1 + θ_1 z + … + θ_q z^q.
"""
