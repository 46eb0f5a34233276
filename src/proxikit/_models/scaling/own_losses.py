"""Results for the models whose loss is not stress."""

from collections.abc import Mapping
from typing import Any

from proxikit._base.result import result
from proxikit._models.scaling.results import ScalingFit


@result
class OwnLossFit(ScalingFit):
    """A `ScalingFit` whose `stress_m` is the method's own loss. `stress` is only its root."""

    _loss_name: str

    def _summary(self) -> Mapping[str, Any]:
        others = {key: value for key, value in super()._summary().items() if key != "stress-1"}
        return {self._loss_name: self.stress_m, **others}
