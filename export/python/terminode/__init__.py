"""Run the terminode simulator, and load its results as pandas tables.

>>> import terminode
>>> terminode.run("lgf-50", {"duration": "40s", "routing.protocol": "aodv"}, seed=3).packets
>>> terminode.sweep("lgf-50", vary={"routing.protocol": ["aodv", "olsr"]}, seeds=5).summary
"""

from ._commands import load, run, study, sweep
from ._notebook import Report
from ._program import Error, TerminodeWarning
from ._results import Run, Study, Sweep

__all__ = ["Error", "Report", "Run", "Study", "Sweep", "TerminodeWarning", "load", "run", "study", "sweep"]
