"""One package per decision. `dispatch.solve` is the way in."""
