"""Importing this makes Python look for cyclic garbage less often, in a process of our own.

At the default of 700 new objects, a third of a server's start goes into walking the libraries
that it has just loaded.
"""

import gc

gc.set_threshold(20_000)
