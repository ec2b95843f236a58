"""Settings, one module a topic. Whatever differs between sites comes from the environment."""

from .aggregation import *  # noqa: F403
from .appearance import *  # noqa: F403
from .application import *  # noqa: F403
from .deployment import *  # noqa: F403
from .limits import *  # noqa: F403
from .photographs import *  # noqa: F403
from .site import *  # noqa: F403
from .team import *  # noqa: F403
