import numpy as np
from numpy.typing import NDArray

from chemclust._base.arrays import Ints

def touching(cells: NDArray[np.uint32]) -> Ints: ...
