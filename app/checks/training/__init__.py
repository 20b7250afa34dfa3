"""The checkers of training plans, stress tests and the price of resilience."""
