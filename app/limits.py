"""How large things may be. docs/limits.md lists these for users."""

NAME_LENGTH = 200
WORKERS = 2_000
TASKS = 200
PRODUCTS = 1_000
CREWS = 100
MIXES = 5_000
PERIODS = 1_344  # two weeks of quarter hours
ROSTER_DAYS = 366
SHIFTS = 100
CONSTRAINTS = 500  # for everyone, and again for each person
SCENARIOS = 2_000
TOURS = 20_000
CALLS = 3_000_000  # in one run through all intervals
DEMAND_ROWS = 1_000_000
NUMBER = 1e9
UPLOAD_BYTES = 20 * 2**20
REQUEST_BYTES = UPLOAD_BYTES + 2**20  # an upload and the form around it
TIME_LIMIT_SECONDS = 86_400
FAILED_SIGN_INS_PER_ACCOUNT = 10
FAILED_SIGN_INS_PER_ADDRESS = 100
SIGN_IN_WINDOW_MINUTES = 15
