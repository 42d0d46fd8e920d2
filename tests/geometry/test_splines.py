import numpy as np
import pytest
from scipy.interpolate import make_interp_spline

from gearfea.geometry.cad.splines import Basis


@pytest.mark.parametrize("degree", [1, 3, 5])
@pytest.mark.parametrize("breaks", [(0, 1), (0, 1e-6, 0.25, 0.5, 0.625, 1)])
def test_a_basis_interpolates_as_scipy_does(degree, breaks):
    basis = Basis(degree, np.array(breaks, float))
    values = np.random.default_rng(1).normal(size=(len(basis.nodes), 2, 3))
    spline = make_interp_spline(basis.nodes, values, degree, basis.knots)
    at = basis.probes.ravel()
    assert basis.poles(values) == pytest.approx(spline.c, rel=1e-9)
    assert basis.values(spline.c, at) == pytest.approx(spline(at), abs=1e-9)
