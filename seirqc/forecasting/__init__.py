"""Four-week forecasts from the fitted SEIRCQ model, and their track record. docs/forecasts.md gives the method."""

from seirqc.forecasting.backtesting import origins
from seirqc.forecasting.forecaster import forecast_observed
from seirqc.forecasting.scoring import Score, pooled, score
from seirqc.forecasting.targets import SERIES, outcomes

__all__ = ["SERIES", "Score", "forecast_observed", "origins", "outcomes", "pooled", "score"]
