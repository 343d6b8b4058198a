"""`OrdinalFeatures` as scikit-learn uses it."""

import mne
import numpy as np
import pytest
import xarray as xr
from scipy.stats import trim_mean
from sklearn.utils import estimator_checks as checks

import pe_uncertainty as pe

EPOCHS = np.random.default_rng(8).standard_normal((10, 3, 200)).cumsum(-1)
pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


def test_the_values_of_each_epoch_and_channel():
    values = pe.OrdinalFeatures().fit_transform(EPOCHS)
    assert values[0] == pytest.approx([0.981882, 0.960160, 0.967340], abs=1e-6)
    assert trim_mean(values, 0.1) == pytest.approx([0.968737, 0.968306, 0.963127], abs=1e-6)
    assert trim_mean(values[:, :2].mean(axis=1), 0.1) == pytest.approx(0.967581, abs=1e-6)


def test_the_columns_are_named_for_what_they_hold():
    names = ["Fz", "Cz", "Oz"]
    array = xr.DataArray(EPOCHS, {"channel": names}, ("epoch", "channel", "time"))
    epochs = mne.EpochsArray(EPOCHS, mne.create_info(names, 100, "eeg"), verbose="error")
    measures = ["shannon", ("renyi", {"alpha": 3}), pe.marker(np.std, length=50)]
    step = pe.OrdinalFeatures((3, 4), 2, measures).set_output(transform="pandas")
    for x in (array.transpose("epoch", "time", "channel"), epochs):
        table = step.fit_transform(x)
        assert np.allclose(
            table["Cz_renyi_alpha3_order4_delay2"], pe.renyi_entropy(EPOCHS[:, 1], 4, 2, alpha=3)
        )
        assert np.allclose(
            table["Oz_std_order3_delay1"], EPOCHS[:, 2].reshape(10, 4, 50).std(-1).mean(-1)
        )
    with pytest.raises(ValueError, match="other channels"):
        step.transform(array[:, ::-1])


# scikit-learn's own data have as few as two columns, which only order 2 fits.
@checks.parametrize_with_checks([pe.OrdinalFeatures(order=2)])
def test_the_estimator_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize(
    "check",
    [
        checks.check_transformer_get_feature_names_out,
        checks.check_transformer_get_feature_names_out_pandas,
        checks.check_dataframe_column_names_consistency,
        checks.check_set_output_transform_pandas,
    ],
)
def test_the_checks_of_names(check):
    check("OrdinalFeatures", pe.OrdinalFeatures(order=2))
