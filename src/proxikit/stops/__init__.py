"""Structure optimised proximity scaling, as in R's stops package."""

from typing import TYPE_CHECKING

from proxikit._base.unbuilt import explain_missing_names
from proxikit._models.search.functions import ljoptim
from proxikit._models.search.optimum import Optimum, TreedOptimum
from proxikit._models.search.results import Stoploss, Stops, StopsFit
from proxikit.stops._indices_axes import (
    c_association,
    c_complexity,
    c_dependence,
    c_functionality,
    c_linearity,
    c_manifoldness,
    c_nonmonotonicity,
)
from proxikit.stops._indices_distances import (
    c_clusteredness,
    c_faithfulness,
    c_hierarchy,
    c_inequality,
    c_regularity,
    c_shepardness,
)
from proxikit.stops._indices_graphs import (
    c_clumpiness,
    c_convexity,
    c_outlying,
    c_skinniness,
    c_sparsity,
    c_striatedness,
    c_stringiness,
)
from proxikit.stops._stop_curvilinear import stop_clca, stop_cldae, stop_cldak
from proxikit.stops._stop_graphs import stop_diffmap, stop_isomap1, stop_isomap2, stop_tsne
from proxikit.stops._stop_powers import (
    stop_apstress,
    stop_powermds,
    stop_powerstress,
    stop_rpowerstress,
    stop_rstress,
)
from proxikit.stops._stop_sparsified import (
    stop_smddae,
    stop_smddak,
    stop_smds,
    stop_spmddae,
    stop_spmddak,
    stop_spmds,
)
from proxikit.stops._stop_stress import (
    stop_cmdscale,
    stop_elastic,
    stop_sammon,
    stop_sammon2,
    stop_smacofSphere,
    stop_smacofSym,
)
from proxikit.stops._stop_weighted import (
    stop_bcmds,
    stop_lmds,
    stop_powerelastic,
    stop_powersammon,
    stop_sstress,
)
from proxikit.stops._stops import stoploss, stops
from proxikit.stops._tgpoptim import tgpoptim

__all__ = [
    "Optimum",
    "Stoploss",
    "Stops",
    "StopsFit",
    "TreedOptimum",
    "c_association",
    "c_clumpiness",
    "c_clusteredness",
    "c_complexity",
    "c_convexity",
    "c_dependence",
    "c_faithfulness",
    "c_functionality",
    "c_hierarchy",
    "c_inequality",
    "c_linearity",
    "c_manifoldness",
    "c_nonmonotonicity",
    "c_outlying",
    "c_regularity",
    "c_shepardness",
    "c_skinniness",
    "c_sparsity",
    "c_striatedness",
    "c_stringiness",
    "ljoptim",
    "stop_apstress",
    "stop_bcmds",
    "stop_clca",
    "stop_cldae",
    "stop_cldak",
    "stop_cmdscale",
    "stop_diffmap",
    "stop_elastic",
    "stop_isomap1",
    "stop_isomap2",
    "stop_lmds",
    "stop_powerelastic",
    "stop_powermds",
    "stop_powersammon",
    "stop_powerstress",
    "stop_rpowerstress",
    "stop_rstress",
    "stop_sammon",
    "stop_sammon2",
    "stop_smacofSphere",
    "stop_smacofSym",
    "stop_smddae",
    "stop_smddak",
    "stop_smds",
    "stop_spmddae",
    "stop_spmddak",
    "stop_spmds",
    "stop_sstress",
    "stop_tsne",
    "stoploss",
    "stops",
    "tgpoptim",
]

if not TYPE_CHECKING:
    __getattr__ = explain_missing_names(__name__)
