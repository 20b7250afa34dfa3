"""One person's rules as a graph, and the best row in it for any prices."""
