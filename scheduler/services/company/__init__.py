"""The company's standing data: accounts, classes, customers and calendars."""
