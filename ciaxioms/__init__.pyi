from .data.graph_files import read_graph as read_graph
from .data.networks import random_network as random_network
from .engines.protocol import Contradiction as Contradiction
from .engines.protocol import Engine as Engine
from .engines.protocol import Inference as Inference
from .errors import CiaxiomsError as CiaxiomsError
from .errors import CrossCheckError as CrossCheckError
from .errors import InputError as InputError
from .errors import LimitError as LimitError
from .learning.algorithms import new_engine as new_engine
from .learning.learn import learn as learn
from .learning.orderings import Ordering as Ordering
from .learning.result import LearnResult as LearnResult
from .oracles.protocol import Oracle as Oracle
from .oracles.protocol import Outcome as Outcome
from .statements import Fact as Fact
from .statements import Statement as Statement
from .statements import Triplet as Triplet
from .studies.results import StudyResult as StudyResult
from .studies.run import open_study as open_study
from .studies.run import run_study as run_study

__version__: str
