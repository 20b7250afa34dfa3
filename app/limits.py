"""How large things may be. docs/limits.md lists these for users."""

NAME_LENGTH = 200
WORKERS = 2_000
TASKS = 200
PRODUCTS = 1_000
PERIODS = 1_344  # two weeks of quarter hours
SCENARIOS = 2_000
TOURS = 20_000
DEMAND_ROWS = 1_000_000
NUMBER = 1e9
UPLOAD_BYTES = 20 * 2**20
TIME_LIMIT_SECONDS = 86_400
