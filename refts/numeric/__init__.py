"""Floating-point implementations of the methods of the courses.

A series `x` is a list, an array or a pandas Series, oldest first. A name is loaded on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

# Each public name is written in both lists: here for type checkers and editors, below for Python.
if TYPE_CHECKING:
    from .datasets import dataset as dataset
    from .decomposition.box_cox import box_cox as box_cox
    from .decomposition.box_cox import inverse_box_cox as inverse_box_cox
    from .decomposition.classical import decompose as decompose
    from .decomposition.differences import difference as difference
    from .decomposition.differences import undifference as undifference
    from .decomposition.moving_average import moving_average as moving_average
    from .decomposition.regression import fit_trend as fit_trend
    from .decomposition.regression import trend_terms as trend_terms
    from .description.autocorrelation import acf as acf
    from .description.autocorrelation import acvf as acvf
    from .description.autocorrelation import pacf as pacf
    from .description.bands import acf_band as acf_band
    from .description.corner import corner_table as corner_table
    from .description.mean import sample_mean as sample_mean
    from .description.periodogram import periodogram as periodogram
    from .estimation.durbin_levinson import durbin_levinson as durbin_levinson
    from .estimation.innovations import innovations as innovations
    from .estimation.innovations import innovations_estimate as innovations_estimate
    from .estimation.moments import method_of_moments as method_of_moments
    from .estimation.yule_walker import yule_walker as yule_walker
    from .ets.fit import fit_ets as fit_ets
    from .forecasting.forms import arma_forecast as arma_forecast
    from .forecasting.forms import update_forecast as update_forecast
    from .results import Fit as Fit
    from .results import Forecast as Forecast
    from .sarima.fit import fit_sarima as fit_sarima
    from .sarima.result import SarimaFit as SarimaFit
    from .selection.criteria import criteria as criteria
    from .selection.differencing import choose_differences as choose_differences
    from .selection.differencing import kpss as kpss
    from .selection.search import select_sarima as select_sarima
    from .smoothing.brown import fit_double_smoothing as fit_double_smoothing
    from .smoothing.brown import fit_polynomial_smoothing as fit_polynomial_smoothing
    from .smoothing.brown import fit_simple_smoothing as fit_simple_smoothing
    from .smoothing.conversions import convert_smoothing as convert_smoothing
    from .smoothing.fit_holt_winters import fit_holt as fit_holt
    from .smoothing.fit_holt_winters import fit_holt_winters as fit_holt_winters
    from .smoothing.fit_regression import fit_discounted_regression as fit_discounted_regression
    from .smoothing.polynomial import smoothing_variance_factors as smoothing_variance_factors
    from .smoothing.simple import smoothing_weights as smoothing_weights
    from .tbats.fit import fit_bats as fit_bats
    from .tbats.fit import fit_tbats as fit_tbats
    from .theory.autocovariance import arma_acf as arma_acf
    from .theory.autocovariance import arma_acvf as arma_acvf
    from .theory.autocovariance import arma_pacf as arma_pacf
    from .theory.bartlett import bartlett_covariance as bartlett_covariance
    from .theory.canonical import canonical_form as canonical_form
    from .theory.simulation import simulate_arma as simulate_arma
    from .theory.spectrum import arma_spectrum as arma_spectrum
    from .theory.weights import pi_weights as pi_weights
    from .theory.weights import psi_weights as psi_weights
    from .validation.normality import shapiro_wilk as shapiro_wilk
    from .validation.portmanteau import box_pierce as box_pierce
    from .validation.portmanteau import ljung_box as ljung_box
    from .validation.zero_mean import zero_mean_test as zero_mean_test

_MODULES = {
    "datasets": ["dataset"],
    "decomposition.box_cox": ["box_cox", "inverse_box_cox"],
    "decomposition.classical": ["decompose"],
    "decomposition.differences": ["difference", "undifference"],
    "decomposition.moving_average": ["moving_average"],
    "decomposition.regression": ["fit_trend", "trend_terms"],
    "description.autocorrelation": ["acf", "acvf", "pacf"],
    "description.bands": ["acf_band"],
    "description.corner": ["corner_table"],
    "description.mean": ["sample_mean"],
    "description.periodogram": ["periodogram"],
    "estimation.durbin_levinson": ["durbin_levinson"],
    "estimation.innovations": ["innovations", "innovations_estimate"],
    "estimation.moments": ["method_of_moments"],
    "estimation.yule_walker": ["yule_walker"],
    "forecasting.forms": ["arma_forecast", "update_forecast"],
    "sarima.fit": ["fit_sarima"],
    "sarima.result": ["SarimaFit"],
    "selection.criteria": ["criteria"],
    "selection.differencing": ["choose_differences", "kpss"],
    "selection.search": ["select_sarima"],
    "theory.autocovariance": ["arma_acf", "arma_acvf", "arma_pacf"],
    "theory.bartlett": ["bartlett_covariance"],
    "theory.canonical": ["canonical_form"],
    "theory.simulation": ["simulate_arma"],
    "theory.spectrum": ["arma_spectrum"],
    "theory.weights": ["pi_weights", "psi_weights"],
    "validation.normality": ["shapiro_wilk"],
    "validation.portmanteau": ["box_pierce", "ljung_box"],
    "validation.zero_mean": ["zero_mean_test"],
    "results": ["Fit", "Forecast"],
    "tbats.fit": ["fit_bats", "fit_tbats"],
    "ets.fit": ["fit_ets"],
    "smoothing.brown": ["fit_double_smoothing", "fit_polynomial_smoothing", "fit_simple_smoothing"],
    "smoothing.conversions": ["convert_smoothing"],
    "smoothing.fit_holt_winters": ["fit_holt", "fit_holt_winters"],
    "smoothing.fit_regression": ["fit_discounted_regression"],
    "smoothing.polynomial": ["smoothing_variance_factors"],
    "smoothing.simple": ["smoothing_weights"],
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}

if not TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__():
        return __all__
