"""Customer lists as spreadsheets, in and out."""

from .headings import VOCABULARY
from .reader import CustomerList, CustomerRow, customers_in, read_customers

__all__ = ["VOCABULARY", "CustomerList", "CustomerRow", "customers_in", "read_customers"]
