"""The worker: take a run, solve it in a child process, store the result."""
