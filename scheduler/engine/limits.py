"""The largest input that the engine accepts. Anything past a limit is refused with a message."""

MAX_PERIOD_DAYS = 400
MAX_CUSTOMERS = 50_000
MAX_CLASSES = 100
MAX_VISITS = 1_000  # of one customer in a period
MAX_VISITS_PER_DAY = 1_000_000
MAX_GAP = 10_000  # working days; it bounds last_visit_ago too
MAX_WEIGHT = 1_000_000
MAX_TEXT_LENGTH = 1_000
MAX_FILE_BYTES = 32 * 2**20
MAX_TIME_LIMIT = 3_600  # seconds
MAX_ALTERNATIVES = 5
MAX_INTERVAL = 1_096  # calendar days; it bounds leeway and max_shift too
MAX_SPANS = 24  # of a customer's hours on one weekday
MIN_SPEED, MAX_SPEED = 0.1, 1_000  # km/h
MAX_TOWN_KM = 20_000
MAX_MATRIX_PLACES = 2_501  # the base and 2,500 customers
MAX_LEG = 1_000_000_000  # kilometres or minutes, so that a matrix can mark a leg as impassable
MAX_MATRIX_FILE_BYTES = 192 * 2**20  # in place of MAX_FILE_BYTES, for a file that holds a matrix
